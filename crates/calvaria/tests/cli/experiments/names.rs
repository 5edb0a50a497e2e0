//! A skull's name is text wherever it appears.

use super::lab::{Lab, SPEC, ends_with, files};

pub const NAME: &str = "=1+1 Crâne \"d'Émile\" <script>/../$(id) 5%_\\input";

/// [`SPEC`] with [`NAME`] for its skull.
pub fn spec() -> String {
    SPEC.replace("\"s\"", &serde_json::to_string(NAME).unwrap())
}

#[test]
fn an_awkward_name_stays_text() {
    let lab = Lab::new(&spec().replace("[40, 50, 60]", "40").replace("none", "interactive"));
    ends_with(0, &mut lab.run());
    assert_eq!(lab.results()[0]["skull"], format!("'{NAME}"));

    let stem = "1-1-cr-ne-d-mile-script-id-5-input-allowed";
    let latex = r"=1+1 Crâne \texttt{\char34}d'Émile\texttt{\char34} \textless{}script\textgreater{}/../\$(id) 5\%\_\textbackslash{}input";
    assert!(lab.read(&format!("tables/{stem}.tex")).contains(latex));
    assert!(lab.read(&format!("tables/{stem}.md")).contains(r"\<script\>/../\$(id) 5%\_\\input"));
    for path in
        ["index.html", &format!("figures/{stem}-time.svg"), &format!("pages/{stem}-omega-1.html")]
    {
        let text = lab.read(path);
        assert!(
            text.contains("&lt;script&gt;/../$(id)") && !text.contains("<script>/.."),
            "{path}"
        );
    }
    for path in files(&lab.path("")).keys().filter(|path| !path.ends_with("spec.toml")) {
        let inside = path.strip_prefix(&lab.out).unwrap().to_str().unwrap();
        assert!(
            inside.bytes().all(|b| b.is_ascii_alphanumeric() || b"-./".contains(&b)),
            "{inside}"
        );
    }
}
