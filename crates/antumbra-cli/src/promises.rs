//! Holds the commands, their flags and the flags' values against the stored list.

use antumbra::Bias;
use antumbra_scene::builtin;
use clap::{Arg, CommandFactory};

use crate::{Cli, commands::compare::catalogue};

#[test]
fn the_flags_keep_their_promises() {
    let mut cli = Cli::command();
    cli.build();
    let mut offered = Vec::new();
    for command in cli.get_subcommands().chain([&cli]) {
        let lines = command.get_arguments().flat_map(entries);
        offered.extend(lines.map(|line| format!("{} {line}", command.get_name())));
        // One more that is required would break every call, so they share a line.
        let required = command.get_arguments().filter(|argument| argument.is_required_set());
        let required: Vec<_> = required.map(name).collect();
        offered.push(format!("{} requires [{}]", command.get_name(), required.join(", ")));
    }
    // The values that clap does not know of.
    offered.extend(Bias::ALL.iter().map(|bias| format!("value of --bias: {bias}")));
    offered.extend(builtin::NAMES.iter().map(|(name, _)| format!("value of a scene: {name}")));
    offered.extend(builtin::SIZED.map(|(stem, _)| format!("value of a scene: {stem}=N")));
    offered.extend(catalogue::preset_names().map(|name| format!("value of --technique: {name}")));
    antumbra_baseline::hold_promises("flags", offered);
}

fn name(argument: &Arg) -> String {
    match (argument.get_index(), argument.get_long()) {
        (Some(index), _) => format!("argument {index}"),
        (_, Some(long)) => format!("--{long}"),
        _ => format!("-{}", argument.get_short().unwrap()),
    }
}

fn entries(argument: &Arg) -> Vec<String> {
    let name = name(argument);
    let takes = match argument.get_action() {
        clap::ArgAction::Append => " VALUE, repeated",
        action if action.takes_values() => " VALUE",
        _ => "",
    };
    let mut lines = vec![format!("{name}{takes}")];
    lines.extend(argument.get_short().map(|short| format!("{name} is also -{short}")));
    lines.extend(
        argument.get_all_aliases().into_iter().flatten().map(|alias| format!("{name} is also --{alias}")),
    );
    if argument.get_action().takes_values() {
        for value in argument.get_possible_values() {
            lines.extend(value.get_name_and_aliases().map(|value| format!("{name}={value}")));
        }
    }
    lines
}
