from knowledge.catalogue.entries import catalogue, families, forms


def test_the_list_has_every_type(linkwright):
    assert [each["id"] for each in linkwright("types", "--json").json["types"]] == list(catalogue())
    text = linkwright("types").out
    assert all(each.id in text and each.chinese in text for each in catalogue().values())


def test_a_type_has_its_computed_polynomial_id_and_layers(linkwright):
    found = linkwright("types", "曲柄滑块机构", "--json").json
    assert (found["id"], found["polynomial"]) == ("slider-crank", [1, 0, -4, 0, 0])
    assert found["structure_id"] == found["layers"]["drive"]
    assert "x^6 - 7x^4 + 7x^2 - 1" in linkwright("types", "Watt", "II").out


def test_every_entry_has_a_page(linkwright):
    for entry in [*catalogue().values(), *families().values(), *forms().values()]:
        assert entry.chinese in linkwright("types", entry.id).out
        assert linkwright("types", entry.id, "--json").json["id"] == entry.id


def test_a_chain_lists_its_inversions(linkwright):
    found = linkwright("types", "c6-j3k", "--json").json["types"]
    assert [each["id"] for each in found] == ["watt-1", "watt-2"]


def test_an_unknown_type(linkwright):
    answer = linkwright("types", "oldam")
    assert answer.status == 2 and "Did you mean 'oldham'" in answer.err
