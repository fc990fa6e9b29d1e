//! Patterns that are valid and rarely what was meant. Each warning shows how the pattern was read,
//! and the likely fix.

use super::plan::Plan;
use super::syntax::{Expr, Op, Role, Statement, label};
use crate::diagnostic::Diagnostic;
use crate::region::Relation;

pub fn misreadings<'p>(
    typed: impl Iterator<Item = &'p Statement>,
    plan: &Plan<'p>,
) -> Vec<Diagnostic> {
    let mut statements: Vec<&Statement> =
        typed.filter(|statement| statement.name.is_none()).collect();
    statements.extend(
        plan.definitions
            .iter()
            .map(|definition| definition.statement),
    );
    let mut warnings = listings_used_as_clauses(plan);
    for statement in statements {
        let mut pending = vec![&statement.body];
        while let Some(expr) = pending.pop() {
            let checks = [grouped_to_the_right, literal_alone, counted_in_document];
            if let Some((reading, fix)) = checks.iter().find_map(|check| check(statement, expr)) {
                let warning = Diagnostic::new(&statement.source, expr.span.clone(), reading);
                warnings.push(warning.with_hint(format!("you may mean `{fix}`")));
            }
            pending.extend(expr.args.iter().rev());
        }
    }
    warnings
}

/// How an expression was read, and what was probably meant.
type Misreading = Option<(String, String)>;

/// `subject relation operand`, written without a comma.
struct Chain<'e> {
    subject: &'e Expr,
    relation: Relation,
    operand: &'e Expr,
}

fn chain(expr: &Expr) -> Option<Chain<'_>> {
    let (Op::All { chain: true, .. }, [subject, related]) = (&expr.op, &expr.args[..]) else {
        return None;
    };
    let Op::Relation { relation, .. } = related.op else {
        return None;
    };
    Some(Chain {
        subject,
        relation,
        operand: &related.args[0],
    })
}

fn is_bare_search(expr: &Expr) -> bool {
    matches!(expr.op, Op::Search(_)) && !expr.parenthesized
}

/// `Line contains "a" contains "b"`
fn grouped_to_the_right(statement: &Statement, expr: &Expr) -> Misreading {
    let outer = chain(expr).filter(|outer| !outer.operand.parenthesized)?;
    let inner = chain(outer.operand).filter(|inner| is_bare_search(inner.subject))?;
    let is_literal = matches!(&inner.subject.op, Op::Search(search) if search.is_literal());
    let looks_inside = matches!(
        inner.relation,
        Relation::Contains | Relation::StartsWith | Relation::EndsWith
    );
    if !(looks_inside
        && (is_literal || outer.relation == Relation::Contains && is_bare_search(inner.operand)))
    {
        return None;
    }
    let text = &statement.source.text;
    let head = &text[outer.subject.span.start..outer.operand.span.start];
    let tail = &text[inner.subject.span.end..outer.operand.span.end];
    Some((
        format!(
            "relations group to the right, so this is read as `{head}({})`",
            statement.text_of(outer.operand)
        ),
        format!("{head}{},{tail}", statement.text_of(inner.subject)),
    ))
}

/// `Line contains "a" | "b"`
fn literal_alone(statement: &Statement, expr: &Expr) -> Misreading {
    if !matches!(expr.op, Op::Any | Op::All { chain: false, .. }) {
        return None;
    }
    expr.args.windows(2).enumerate().find_map(|(index, pair)| {
        let [before, alone] = pair else { return None };
        let is_list = matches!(before.op, Op::All { chain: false, .. }) && !before.parenthesized;
        let before = if is_list { before.args.last()? } else { before };
        let first = chain(before)
            .filter(|first| is_bare_search(first.operand) && !is_bare_search(first.subject))?;
        if before.parenthesized || !is_bare_search(alone) {
            return None;
        }
        let text = &statement.source.text;
        let (whole, literal) = (statement.text_of(before), statement.text_of(alone));
        let joint = &text[before.span.end..alone.span.start];
        let fix = if matches!(expr.op, Op::Any) {
            let head = &text[before.span.start..first.operand.span.start];
            format!(
                "{head}({})",
                &text[first.operand.span.start..alone.span.end]
            )
        } else {
            let negation = if expr.op.role(index + 1).is_positive() {
                ""
            } else {
                "not "
            };
            format!(
                "{whole}, {negation}{} {literal}",
                label(&before.args[1].op)?
            )
        };
        Some((
            format!("{literal} stands alone here, so this is read as `({whole}){joint}{literal}`"),
            fix,
        ))
    })
}

/// `first Word just after ":"`
fn counted_in_document(statement: &Statement, expr: &Expr) -> Misreading {
    let (Op::Nth(_, None), [counted]) = (&expr.op, &expr.args[..]) else {
        return None;
    };
    let inner = chain(counted)
        .filter(|_| !counted.parenthesized && counted.op.role(1) == Role::Required)?;
    let side = match inner.relation {
        Relation::JustAfter => "after",
        Relation::JustBefore => "before",
        Relation::AtStartOf | Relation::AtEndOf | Relation::StrictlyIn => "in",
        _ => return None,
    };
    let ordinal =
        statement.source.text[expr.span.start..counted.span.start].trim_start_matches('(');
    Some((
        format!(
            "this counts in the whole document: it is read as `{ordinal}({})`",
            statement.text_of(counted)
        ),
        format!(
            "{ordinal}{} {side} {}",
            statement.text_of(inner.subject),
            statement.text_of(inner.operand)
        ),
    ))
}

/// `Inside = in Comment; Word, Inside`
fn listings_used_as_clauses(plan: &Plan) -> Vec<Diagnostic> {
    let lists = plan
        .nodes
        .iter()
        .filter(|node| matches!(node.op, Op::All { chain: false, .. }));
    let warnings = lists.filter_map(|node| {
        let open_body = |id: usize| match plan[id].op {
            Op::Defined(definition) => Some(plan.definitions[definition].body).filter(|&body| !plan[body].closed),
            _ => None,
        };
        let (subject, _) = node.conditions().find(|&(id, wanted)| wanted && plan[id].closed && open_body(id).is_none())?;
        let (name, wanted, body) = node.conditions().find_map(|(id, wanted)| Some((id, wanted, open_body(id)?)))?;
        let (subject, name) = (plan[subject].text(), plan[name].text());
        let message = format!(
            "`{name}` is read as the listing of `{}`, its outermost regions, so this compares `{subject}` with those whole",
            plan[body].text()
        );
        let fix = format!("you may mean `{subject} {}in {name}`", if wanted { "" } else { "not " });
        Some(node.diagnostic(message).with_hint(fix))
    });
    warnings.collect()
}
