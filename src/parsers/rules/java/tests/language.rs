use super::{check, run};

#[test]
fn numbers_follow_javas_types() {
    check(
        r#"
        7 / 2 + " " + 7 / 2.0 + " " + -7 % 3 + " " + 1e7 => 3 3.5 -1 1.0E7
        Integer.MAX_VALUE + 1 => -2147483648
        Integer.MAX_VALUE + 1L => 2147483648
        'a' + 1 + "" + (char) ('a' + 1) + (int) 3.9 => 98b3
        (1 << 33) + " " + (1L << 33) + " " + (-8 >>> 28) + " " + (~5 & 0xF) => 2 8589934592 15 10
        010 + 0b11 + 1_000 + -2147483648 => -2147482637
        int a = 5; (a) - 1 + " " + ((a) + 2 * 3) => 4 11
        int a = 1; a += 2.7; a <<= 1; a++ + " " + ++a + " " + -a => 6 8 -8
        Long n = 4L; n++; n += 1; n.equals(6L) + " " + n.equals(6) + " " + (n == 6) => true false true
        char c = 65; c++; c => B
        (true ? 1 : 2.0) + " " + (false ? "a" : null) => 1.0 null
        1 + 2 + "3" + 4 + 5 + null + '\101' + "\u00e9" => 3345nullAé
        int n = 0; boolean b = (n++ > 5) & (n++ > 5) || false && n++ > 5; n => 2
        Object o = 3; o instanceof Integer i && i > 2 && !(o instanceof Long) => true
        "#,
    );
}

#[test]
fn control_flows() {
    check(
        r#"
        String s = ""; for (int i = 0, j = 9; i < 5; i++, j--) { if (i == 1) continue; if (i == 3) break; s += j; }; s => 97
        int n = 0; do n++; while (n < 0); n => 1
        int n = 0; out: while (true) { for (;;) { if (++n < 3) continue out; break out; } }; n => 3
        String s = ""; switch ("b") { case "a": s += 1; case "b": s += 2; default: s += 3; break; case "c": s += 4; }; s => 23
        int n; switch (7) { case 1, 7 -> n = 1; default -> n = 2; }; n => 1
        String s = ""; try { s += 1 / 0; } catch (ClassCastException | ArithmeticException e) { s += e.getMessage(); } finally { s += "!"; }; s => / by zero!
        String s = ""; try { throw new GateRuntimeException(new Exception("x")); } catch (RuntimeException e) { s += e.getCause(); }; s => java.lang.Exception: x
        int[][] g = new int[2][3]; int i = 0; g[i++][1] += 4; Arrays.toString(g[0]) + g.length + i => [0, 4, 0]21
        String w[] = {"b", "a"}; Arrays.sort(w); var s = ""; for (final String each : w) s += each; s => ab
        /* one */ int /* two */ n = Math./* three */max(1, /* four */ 2); n => 2
        "#,
    );
    let store = run("", "// one\rOut.pr(1); if (true) return; Out.pr(2);").unwrap();
    assert_eq!(store.printed(), "1");
}

#[test]
fn lambdas_and_comparators_run() {
    check(
        r#"
        List<String> l = Arrays.asList("ccc", "a", "bb"); l.sort((a, b) -> b.length() - a.length()); l => [ccc, bb, a]
        List<Integer> l = new ArrayList<>(Arrays.asList(1, 5, 9)); int most = 5; l.removeIf(n -> { return n > most; }); l => [1, 5]
        List l = Arrays.asList(1, 2); Collections.sort(l, new Comparator<Integer>() { @Override public int compare(Integer a, Integer b) { return b - a; } }); l => [2, 1]
        Map<String, List<Integer>> m = new TreeMap<>(); m.computeIfAbsent("k", k -> new ArrayList<>()).add(1); m => {k=[1]}
        "#,
    );
}
