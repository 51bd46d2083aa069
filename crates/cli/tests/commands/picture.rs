//! Reading an SVG picture back, with an XML parser as the judge of its text.

/// The labels of `svg`, which must be well-formed, with no label off the page or over another.
#[track_caller]
pub fn labels(svg: &[u8]) -> Vec<String> {
    let document = roxmltree::Document::parse(str::from_utf8(svg).unwrap()).unwrap();
    let number =
        |node: roxmltree::Node, name| node.attribute(name).unwrap().parse::<f64>().unwrap();
    let page = ["width", "height"].map(|side| number(document.root_element(), side));
    let mut placed: Vec<(String, [f64; 4])> = Vec::new();
    for node in document.descendants().filter(|node| node.has_tag_name("text")) {
        let (text, size) = (node.text().unwrap().trim().to_owned(), number(node, "font-size"));
        if node.has_attribute("transform") {
            continue;
        }
        // The letters of a monospaced font are 0.6 em wide.
        let width = 0.6 * size * text.chars().count() as f64;
        let left = number(node, "x")
            - match node.attribute("text-anchor").unwrap() {
                "middle" => width / 2.0,
                "end" => width,
                _ => 0.0,
            };
        let top = number(node, "y")
            - match node.attribute("dy").unwrap() {
                "0.5ex" => size / 2.0,
                "-0.5ex" => size,
                _ => 0.0,
            };
        let [right, bottom] = [left + width, top + size];
        assert!(
            left >= 0.0 && top >= 0.0 && right <= page[0] && bottom <= page[1],
            "{text} is cut"
        );
        for (other, edges) in &placed {
            let is_apart =
                right <= edges[0] || bottom <= edges[1] || left >= edges[2] || top >= edges[3];
            assert!(is_apart, "{text} overlaps {other}");
        }
        placed.push((text, [left, top, right, bottom]));
    }
    placed.into_iter().map(|label| label.0).collect()
}
