//! The flags that set limits. Those that only the audit tests come from their descriptions.

use calvaria_ip_model::{Coverage, Overlap};
use calvaria_planner::{Limit, LimitKind, Limits, Sinus, Thickness};
use clap::{Arg, ArgAction, ArgMatches, Args, Command, FromArgMatches};

use super::{or_none, word};

const HEADING: &str = "Limits";

#[derive(Args)]
#[command(next_help_heading = HEADING)]
pub struct LimitFlags {
    /// How much of the ideal to cover, apart from a forbidden sinus and, with --max-step or --operate,
    /// from the fixed bone [default: 88, or 80 in the integer program]
    #[arg(long, value_name = "PERCENT")]
    coverage: Option<Coverage>,
    /// How many pieces may cover one face: a number from 1, or unlimited [default: 1]
    #[arg(long, value_name = "N")]
    omega: Option<Overlap>,
    /// Whether bone may be placed over the sagittal sinus [default: forbidden, or allowed in the integer program]
    #[arg(long, value_name = "allowed|forbidden", value_parser = word::<Sinus>)]
    sinus: Option<Sinus>,
    #[command(flatten)]
    audited: AuditedFlags,
}

impl LimitFlags {
    /// `limits`, with each that is given replaced.
    pub fn over(&self, mut limits: Limits) -> Limits {
        limits.coverage = self.coverage.unwrap_or(limits.coverage);
        limits.omega = self.omega.unwrap_or(limits.omega);
        limits.sinus = self.sinus.unwrap_or(limits.sinus);
        for &(limit, value) in &self.audited.0 {
            limits.set(limit, value);
        }
        limits
    }

    /// The same for bone of this thickness, which matters only where it may bend.
    pub fn of_bone(&self, limits: Limits, thickness: Option<Thickness>) -> Limits {
        let mut limits = self.over(limits);
        let thickness = thickness.filter(|_| limits.get(Limit::Strain).is_some());
        limits.thickness = thickness.map(Thickness::millimetres).or(limits.thickness);
        limits
    }

    /// Whether one is given that only the integer program has.
    pub fn need_table(&self) -> bool {
        self.omega.is_some()
    }
}

/// Those that are given, with their values. One that is lifted has none.
struct AuditedFlags(Vec<(Limit, Option<f64>)>);

impl Args for AuditedFlags {
    fn augment_args(command: Command) -> Command {
        command.args(Limit::settings().map(|(_, setting)| {
            let default = setting.default.map(|value| format!(", or none [default: {value}]"));
            let flag = Arg::new(setting.key).long(setting.flag());
            let flag = match setting.kind {
                LimitKind::Measure(unit) => flag.value_name(unit.to_uppercase()),
                LimitKind::Switch(value) => {
                    flag.num_args(0).action(ArgAction::Set).default_missing_value(value.to_string())
                }
                _ => flag.value_name("N"),
            };
            flag.value_parser(or_none::<f64>)
                .help(format!("On the bone: {}{}", setting.help, default.unwrap_or_default()))
                .help_heading(HEADING)
        }))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl FromArgMatches for AuditedFlags {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let given = Limit::settings()
            .filter_map(|(limit, setting)| Some((limit, *matches.get_one(setting.key)?)));
        Ok(Self(given.collect()))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        *self = Self::from_arg_matches(matches)?;
        Ok(())
    }
}
