using System.CommandLine;
using SparseSimplex.Cli.Screen;

namespace SparseSimplex.Cli.Commands;

internal static class ControlCommand
{
    public static Command Create(HostFlags shared, Terminal terminal)
    {
        var panel = Flags.File("PANEL", "A table with a row for each unit and period, or a wide one.");
        var unit = Flags.Text("--unit", "COL", "The column that names the units.");
        var time = Flags.Text("--time", "COL", "The column of periods: numbers or dates.");
        var outcome = Flags.Text("--outcome", "COL", "The column of outcomes.");
        var treated = Flags.Repeatable(
            "--treated",
            "NAME",
            "The treated unit. Repeat it to treat the mean of several."
        );
        treated.Required = true;
        var start = Flags.Required("--start", "T", "The first treated period.");
        var intercept = Flags.Switch("--intercept", "Let the control differ from the treated unit by a constant.");
        var placebo = Flags.Switch("--placebo", "Run the placebo test even with more than 200 donors.");
        var noPlacebo = Flags.Switch("--no-placebo", "Leave the placebo test out, which takes a fit for each donor.");
        var method = Flags.Choice(
            "--method",
            "The classic control, which is the default, or synthetic difference in differences.",
            ("sc", ControlMethod.Sc),
            ("sdid", ControlMethod.Sdid)
        );
        var predictor = Flags.Repeatable(
            "--predictor",
            "COL[:FROM[..TO]]",
            "Match this column's mean over those periods, by default all before --start. Repeatable."
        );
        var conformal = Flags.Switch("--conformal", "Add conformal p-values, and an interval for each later period.");
        var confidence = Flags.Number("--confidence", "C", "The confidence of those intervals. By default 0.9.");
        var flags = new JobFlags(shared, terminal);
        flags.Ignore.HelpName = "NAME,...";
        flags.Ignore.Description = "Units to leave out of the donors.";
        var command = new GroupedCommand("control", "Build a synthetic control, and estimate a treatment's effect.")
        {
            panel,
        };
        command.AddUnder("The study", treated, start, unit, time, outcome);
        command.AddUnder("The control", method, predictor, intercept);
        command.AddUnder("Tests", conformal, confidence, placebo, noPlacebo);
        flags.AddTo(command, flags.Read.PairBy);
        command.SetAction(parsed => flags.Run(parsed, Request(parsed)));
        return command;

        ControlRequest Request(ParseResult parsed) =>
            new()
            {
                Panel = shared.Data(parsed.GetValue(panel)!),
                Unit = parsed.GetValue(unit),
                Time = parsed.GetValue(time),
                Outcome = parsed.GetValue(outcome),
                Treated = parsed.GetValue(treated)![0],
                AlsoTreated = parsed.GetValue(treated)![1..],
                Method = parsed.GetValue(method)?.Value ?? ControlMethod.Sc,
                Predictors = parsed.GetValue(predictor) ?? [],
                Conformal = parsed.GetValue(conformal),
                Confidence = parsed.GetValue(confidence),
                Start = parsed.GetValue(start)!,
                Intercept = parsed.GetValue(intercept),
                Placebo = parsed.GetValue(placebo),
                NoPlacebo = parsed.GetValue(noPlacebo),
            };
    }
}
