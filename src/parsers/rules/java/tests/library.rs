use super::check;

#[test]
fn strings_count_utf16() {
    check(
        r#"
        "a😀b".length() + " " + "a😀b".indexOf('b') + "a😀b".substring(3) + (int) "a😀b".charAt(2) => 4 3b56832
        "abab".lastIndexOf("ab", 1) + " " + "abab".indexOf("ab", 1) + " " + "a".indexOf("b") => 0 2 -1
        " A b ".trim().toLowerCase().replace(' ', '_') + "ß".toUpperCase() => a_bSS
        "b".compareTo("d") + " " + "É".equalsIgnoreCase("é") + " " + "ab".startsWith("b", 1) => -2 true true
        org.apache.commons.lang.StringUtils.capitalize("éMile") + StringUtils.isBlank(null) => ÉMiletrue
        new StringBuffer("b").append(1).append('c').insert(0, "a").deleteCharAt(1).reverse() => c1a
        String.join("-", "a", "b") + String.join("+", Arrays.asList("c", "d")) => a-bc+d
        String.format("%-3s|%05d|%,d|%.2f|%3$x|%%", "a", -42, 1234567, 1.005) => a  |-0042|1,234,567|1.01|12d687|%
        Integer.parseInt("-12") + new Long("3") + Double.valueOf(" .5") => -8.5
        Character.isUpperCase("É".charAt(0)) + " " + Character.toUpperCase('a') + Math.round(2.5) => true A3
        "#,
    );
}

#[test]
fn regexes_split_replace_and_find() {
    check(
        r#"
        Arrays.toString(",a,,b,,".split(",")) + Arrays.toString("ab".split("")) + "".split(",").length => [, a, , b][a, b]1
        Arrays.toString("a b c ".split(" ", 2)) + "a,".split(",", -1).length => [a, b c ]2
        "x1y22".replaceAll("(\\d+)", "<$1\\$>") + "ab".replaceAll("", "-") + "aa".replaceFirst("a", "") => x<1$>y<22$>-a-b-a
        java.util.regex.Matcher m = Pattern.compile("(?<l>[a-z])(x)?", Pattern.CASE_INSENSITIVE).matcher("😀A b"); String s = ""; while (m.find()) s += m.group("l") + m.start() + m.group(2); s => A2nullb4null
        "a.b".matches(Pattern.quote("a.b")) + " " + "ab".matches("a") => true false
        "#,
    );
}

#[test]
fn collections_behave_as_javas() {
    check(
        r#"
        List<Integer> l = new ArrayList<>(Arrays.asList(5, 1, 0)); l.remove(1); l.remove(Integer.valueOf(5)); l.add(0, 7); l => [7, 0]
        new HashSet<>(Arrays.asList("pear", "fig", "apple", "fig")) => [apple, pear, fig]
        List l = new LinkedList(Arrays.asList(1, 2, 2, 3)); Iterator i = l.iterator(); while (i.hasNext()) if (i.next().equals(2)) i.remove(); l => [1, 3]
        Map<String, Integer> m = new LinkedHashMap<>(); m.put("b", 1); m.put("a", m.getOrDefault("a", 0) + 2); int n = 0; for (Map.Entry<String, Integer> e : m.entrySet()) n += e.getValue(); m.keySet().remove("b"); m + " " + n => {a=2} 3
        Collections.max(Arrays.asList("a", "c", "b")).length() + " " + Arrays.asList(1, 2, 3).subList(1, 3) => 1 [2, 3]
        Set<String> s = new TreeSet<>(Arrays.asList("b", "a", "c")); s.retainAll(Arrays.asList("c", "a")); s.equals(Set.of("c", "a")) => true
        "#,
    );
}

#[test]
fn every_signature_has_its_own_parameters() {
    let mut seen = std::collections::HashSet::new();
    for method in super::super::library::all() {
        assert!(seen.insert((method.class, method.to_string())), "{method}");
    }
}
