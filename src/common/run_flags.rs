//! The limits and seed of one run, for `solve` and for studies.

use minclue_study::{MemoryLimit, Overrides, TimeLimit};

#[derive(Clone, clap::Args)]
pub struct RunFlags {
    /// Wall-clock limit of each run, such as 90s, 10m, 2h or none; a bare number is seconds
    #[arg(long, value_name = "TIME", allow_hyphen_values = true)]
    time_limit: Option<TimeLimit>,
    /// Limit on the resident memory of each run, such as 500M or none [default: 16G]
    #[arg(long, value_name = "SIZE", allow_hyphen_values = true)]
    memory_limit: Option<MemoryLimit>,
    /// The seed of the method's random choices [default: 0]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// For the bilevel methods: use only what the thesis's solver had
    #[arg(long)]
    plain: bool,
}

impl RunFlags {
    pub fn overrides(&self) -> Overrides {
        Overrides {
            time_limit: self.time_limit,
            memory_limit: self.memory_limit,
            seed: self.seed,
            options: Vec::from_iter(self.plain.then(|| ("plain".into(), "true".into()))),
            ..Overrides::default()
        }
    }
}
