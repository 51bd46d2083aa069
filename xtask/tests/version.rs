//! The version is `workspace.package.version`. These are the places that cannot inherit it.
//! Cargo itself refuses a pin in `[workspace.dependencies]` that differs.

use std::fs;
use std::path::Path;

const VERSION: &str = env!("CARGO_PKG_VERSION");

fn crates() -> &'static Path {
    Path::new(concat!(env!("CARGO_MANIFEST_DIR"), "/../crates"))
}

#[test]
fn the_python_package_has_the_version_of_the_workspace() {
    for file in ["python/Cargo.toml", "python/Cargo.lock"] {
        let text = fs::read_to_string(crates().join(file)).unwrap();
        let mut package = text.lines().skip_while(|&line| line != r#"name = "bitpress-python""#);
        let version = package.find_map(|line| line.strip_prefix("version = "));
        assert_eq!(version, Some(&*format!("{VERSION:?}")), "in crates/{file}");
    }
}

#[test]
fn front_pages_ask_for_this_series() {
    let series = VERSION.rsplit_once('.').unwrap().0;
    let mut checked = 0;
    for folder in fs::read_dir(crates()).unwrap() {
        let page = folder.unwrap().path().join("README.md");
        for line in fs::read_to_string(&page).unwrap_or_default().lines() {
            if let Some((_, asked)) =
                line.strip_prefix("bitpress-").and_then(|it| it.split_once(" = "))
            {
                assert!(asked.contains(&format!("{series:?}")), "{line} in {}", page.display());
                checked += 1;
            }
        }
    }
    assert!(checked > 0);
}
