//! Programs of the kinds that people write.

use super::{described, facts_in, run};

pub const ENTITIES: &str = r#"
transform text [\u00A0\t] to \s

pattern GAP [inline]
	[[:blank:]]{1,3}

pattern Seq(a,b) [inline]
	{a}{GAP}{b}

pattern Whole(p)
	\<{p}\>

pattern FILLER [icase] [inline]
	the|and|on|at

pattern CAPITAL
	{token}(['\-]{token})?
if
	match $$ [[:upper:]].*
	not match $$ {FILLER}

pattern GIVEN
	{Whole {dawg given}}
if
	search $$ [[:upper:]]

pattern PERSON
	{select longest
		(
			# With a title, any name will do.
			{Seq (?i:mr|mrs|dr)\.? ({given={GIVEN}}{GAP})?{family={CAPITAL}}}|
			{Seq {given={GIVEN}} ([[:upper:]]\.{GAP})?{family={CAPITAL}}}
		)
	}

pattern DAY
	{day=[12]\d|3[01]|0?[1-9]}(?i:st|nd|rd|th)?

pattern MONTH [icase]
	{month=jan(uary)?|mar(ch)?|may|dec(ember)?}

pattern YEAR
	{year=(?>19|20)\d{2}}

pattern DATE
	{Seq {Seq {DAY} {MONTH}} {YEAR}}|
	{Seq {Seq {MONTH} {DAY},?} {YEAR}}|
	{YEAR}{mark=[-/]}{month=\d\d}{ref last mark}{day=\d\d}

annotation
	person=$$ [weight="0.9", given=given, family=family]
search text
	\<{PERSON}

annotation
	date=$$ [day=day, month=month, year=year]
search text
	{Whole {DATE}}

annotation
	address=$$ [city=city]
search text
	\<{number}({GAP}{CAPITAL}){1,3}?{GAP}(Street|St\.|Road)(,\s+{city={Whole {dawg nb city}}})?
if
	not search $< (?i:page)\s+\Z

annotation
	meeting=$$
search text
	{annotation person}.{0,10}?{annotation date}
"#;

pub fn with_lists(rules: &str) -> [(&str, &str); 3] {
    [
        ("main.rl3", rules),
        ("given.lst", "zoë\nmark\nmay\n"),
        ("city.lst", "Winston-Salem\n"),
    ]
}

#[test]
fn an_extractor_finds_names_dates_and_addresses() {
    let text = "Ask Dr.\u{a0}O'Neil or Zoë K. Hart-Ng on May 3rd, 2021 to mark The Day. Mark And I moved \
        to 12 Old Mill Road, Winston Salem on 2020-12-01 (not 2020-12/01), see page 4 High Street.";
    assert_eq!(
        facts_in(&with_lists(ENTITIES), text),
        [
            "person[Dr.\u{a0}O'Neil] family=O'Neil value=Dr. O'Neil weight=0.9",
            "person[Zoë K. Hart-Ng] family=Hart-Ng given=Zoë weight=0.9",
            "date[May 3rd, 2021] day=3 month=May year=2021",
            "date[2020-12-01] day=01 month=12 year=2020",
            "address[12 Old Mill Road, Winston Salem] city=Winston Salem",
            "meeting[Zoë K. Hart-Ng on May 3rd, 2021]",
        ]
    );
}

#[test]
fn a_chatbot_detects_intents() {
    let common = r"
pattern Then(a,b)
    {a}(\W+{token}){0,2}?\W+{b}
pattern REST
    {x=[^.!?]+}";
    let greet = r#"
include "../common.rl3"
pattern HELLO [icase] [inline]
    hi|hello|good (morning|evening)
annotation
    intent="greeting" [weight="0.5"]
search text
    \A\s*{HELLO}\>(,? {ref last name})?
if
    true"#;
    let want = r#"
include "../common.rl3"
pattern WANT [icase]
    \<{Then i (need|want)}\s+{REST}
if
    not search $$ (?i:\<not\>|n't)
annotation
    intent="wish" [weight="0.8", X=x]
search text
    {WANT}
rule
    intent="unknown" [weight="0.1"]
if
    not match intent .*"#;
    let folder = [
        (
            "project.cfg",
            "module intents/greet.rl3\nmodule intents/want.rl3",
        ),
        ("common.rl3", common),
        ("intents/greet.rl3", greet),
        ("intents/want.rl3", want),
    ];
    let reply = |text| described(&run(&folder, text, &[("name", "Robo")]));
    assert_eq!(
        reply("Good morning, Robo! I really NEED a taxi."),
        [
            "intent[Good morning, Robo] value=greeting weight=0.5",
            "intent[I really NEED a taxi] X=a taxi value=wish weight=0.8",
        ]
    );
    assert_eq!(
        reply("I don't want it"),
        ["intent[I don't want it] value=unknown weight=0.1"]
    );
}

#[test]
fn a_classifier_weighs_pages() {
    let rules = r#"
transform title, text [[:upper:]] to \l$&
pattern JOB
    \<(jobs?|careers?|vacanc(y|ies))\>
predicate is_about(topic)
    disjunction
        search url /{topic}
        conjunction
            search title {topic}
            count {topic} in text >= 2
rule
    assert category "jobs" {count text {JOB}} % 4
if
    is_about({JOB})
rule
    assert category "home" {coverage title {doc_bname_fuzzy}} / {size title}
if
    match url https?://[^/]+/?"#;
    let page = |url, title| {
        let given = [("url", url), ("title", title), ("domain_basename", "acme")];
        described(&run(&[("main.rl3", rules)], "Jobs: one VACANCY", &given))
    };
    assert_eq!(
        page("http://acme.example/x", "Careers"),
        ["category[Jobs: one VACANCY] value=jobs weight=0.5"]
    );
    assert_eq!(
        page("http://acme.example/", "Acme Ltd"),
        ["category[Jobs: one VACANCY] value=home weight=0.5"]
    );
}
