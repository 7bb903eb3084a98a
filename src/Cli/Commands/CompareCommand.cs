using System.CommandLine;
using SparseSimplex.Cli.Screen;

namespace SparseSimplex.Cli.Commands;

internal sealed class CompareCommand(HostFlags shared, Terminal terminal)
{
    private readonly Argument<string?> suite = Flags.File(
        "SUITE",
        "A YAML file, or the name of a built-in suite such as quick or paper."
    );
    private readonly Option<string?> output = Flags.Text(
        "--out",
        "DIR",
        "The folder for the journal and the report. By default, results/SUITE."
    );
    private readonly Option<int?> jobs = Flags.Count(
        "--jobs",
        "N",
        "The number of worker processes; by default one per core. With --slurm, of tasks; by default 16."
    );
    private readonly Option<int?> trials = Flags.Count(
        "--trials",
        "N",
        "Instances for each cell, in place of the suite's number."
    );
    private readonly Option<string?> estimators = Flags.Text(
        "--estimators",
        "all|ID,ID",
        "Ids or labels to run, in place of the suite's list."
    );
    private readonly Option<int?> seed = Flags.Count("--seed", "N", "In place of the suite's seed.", 0);
    private readonly Option<double?> timeLimit = Flags.Number(
        "--time-limit",
        "S",
        "Seconds for one fit, in place of the suite's limit.",
        0.001
    );
    private readonly Option<string?> data = Flags.Text("--data", "FILE", "The file for a portfolio or table study.");
    private readonly Option<string?> target = Flags.Text("--target", "COL", "The column that a table study fits.");
    private readonly Option<int?> memoryLimit = WorkerCommands.MemoryLimit();
    private readonly Option<bool> slurm = Flags.Switch(
        "--slurm",
        "Submit the fits as a Slurm job array, and wait for it."
    );
    private readonly Option<string[]> sbatch = Flags.Repeatable(
        "--sbatch",
        "OPTION",
        "With --slurm: one option for sbatch, as in --sbatch=--time=2:00:00. Repeatable."
    );

    public Command Create()
    {
        var command = new Command("compare", "Run a suite of studies, and write a report. The same command resumes.")
        {
            suite,
            output,
            jobs,
            trials,
            estimators,
            seed,
            timeLimit,
            data,
            target,
            memoryLimit,
            slurm,
            sbatch,
        };
        command.SetAction(Run);
        return command;
    }

    private int Run(ParseResult parsed)
    {
        var request = new SuiteRequest
        {
            Suite = parsed.GetValue(suite)!,
            Out = parsed.GetValue(output),
            Trials = parsed.GetValue(trials),
            Estimators = parsed.GetValue(estimators) is { } listed ? Flags.Items(listed) : null,
            Seed = parsed.GetValue(seed),
            TimeLimit = Flags.Seconds(parsed.GetValue(timeLimit)),
            Data = parsed.GetValue(data),
            Target = parsed.GetValue(target),
            WorkerCommand = WorkerCommands.ThisTool,
            Jobs = parsed.GetValue(jobs),
            MemoryLimit = parsed.GetValue(memoryLimit),
            Slurm = parsed.GetValue(slurm),
            Sbatch = parsed.GetValue(sbatch) ?? [],
        };
        if (shared.Call is { } call)
        {
            call.Run(shared.Options(parsed), request);
            return ExitStatus.Done;
        }

        using var host = shared.CreateHost(parsed);
        return WorkerCommands.Interruptibly(terminal, cancellation =>
        {
            var result = host.RunSuite(request, terminal, cancellation);
            shared.ShowStackTraces(result, parsed, terminal);
            terminal.Show(result, parsed.GetValue(shared.Json));
        });
    }
}
