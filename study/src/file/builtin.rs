//! The studies that come with the program.

pub(crate) const BUILT_IN: [(&str, &str); 8] = [
    ("quick", include_str!("../../builtin/quick.toml")),
    ("benchmark", include_str!("../../builtin/benchmark.toml")),
    (
        "replication",
        include_str!("../../builtin/replication.toml"),
    ),
    (
        "separations",
        include_str!("../../builtin/separations.toml"),
    ),
    (
        "formulations",
        include_str!("../../builtin/formulations.toml"),
    ),
    ("sparse", include_str!("../../builtin/sparse.toml")),
    ("duality", include_str!("../../builtin/duality.toml")),
    (
        "edge-matching",
        include_str!("../../builtin/edge-matching.toml"),
    ),
];

pub(crate) fn built_in_names() -> String {
    BUILT_IN.map(|(name, _)| name).join(", ")
}
