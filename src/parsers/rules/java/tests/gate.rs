use super::{check, run};

#[test]
fn a_block_sees_its_surroundings() {
    check(
        r#"
        ruleName() + phaseName() + ontology + bindings.get("y") + bindings.keySet() => PayMoneynullnull[x]
        start(xAnnots) + " " + end(xAnnots) + " " + doc.getContent().size() => 13 23 23
        stringFor(doc, 7L, 17L) + "|" + cleanStringFor(doc, 7L, 17L) => paid  nine|paid nine
        doc.getContent().getContent(4L, 6L).toString() => 😀
        doc.getFeatures().put("n", 1); doc.getFeatures().get("n") instanceof Integer => true
        bindings.get("x").clear(); bindings.get("x").size() + " " + inputAS.size() => 0 6
        inputAS.get(gate.creole.ANNIEConstants.LOOKUP_ANNOTATION_TYPE).size() + ANNIEConstants.LOOKUP_MAJOR_TYPE_FEATURE_NAME => 1majorType
        "#,
    );
}

#[test]
fn sets_are_searched_by_place_and_by_features() {
    check(
        r#"
        inputAS.get("Token", 3L, 4L).size() + " " + inputAS.get("Token", 2L, 6L).size() => 0 2
        inputAS.get(11L).size() + " " + inputAS.get(99L).size() + " " + inputAS.get(5).getType() => 2 0 Lookup
        inputAS.getContained(-5L, 17L).size() + " " + inputAS.getCovering("", 14L, 17L).size() => 4 2
        inputAS.get("Lookup", featureMap("size", 9L)).size() + " " + inputAS.get("Lookup", featureMap("size", 9)).size() => 1 0
        inputAS.get("Token", Collections.singleton("string")).size() + " " + inputAS.get(Set.of("Lookup", "None")).size() => 5 1
        getContainedAnnotations(inputAS, xAnnots, "Token").size() + " " + getCoextensiveAnnotations(inputAS, xAnnots).size() => 2 1
        inDocumentOrder(inputAS).get(4).getType() + inputAS.get("None").firstNode() => Lookupnull
        List<Annotation> l = new ArrayList<Annotation>(xAnnots); Collections.sort(l, new OffsetComparator().reversed()); l.get(0).getFeatures() => {string=euros}
        AnnotationSet all = inputAS.get("Token"); outputAS.removeAll(xAnnots); all.size() + " " + inputAS.get("Token").size() => 5 3
        minus(union(xAnnots, inputAS.get("Lookup")), xAnnots).getAllTypes() => [Lookup]
        "#,
    );
}

#[test]
fn an_added_annotation_keeps_its_map_and_its_rule() {
    let java = r#"FeatureMap features = Factory.newFeatureMap();
        outputAS.add(4L, 6L, "Face", features);
        features.put("words", Arrays.asList("a", 1));"#;
    let store = run("", java).unwrap();
    let made = store.get(6);
    assert_eq!(&store.text()[made.region.range()], "😀");
    assert_eq!(&*made.rule.as_ref().unwrap().name, "Pay");
    assert_eq!(
        store.features_as_json(6)["words"],
        serde_json::json!(["a", 1])
    );
}
