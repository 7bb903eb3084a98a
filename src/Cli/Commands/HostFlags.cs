using System.CommandLine;
using System.Diagnostics.CodeAnalysis;
using SparseSimplex.Cli.Screen;

namespace SparseSimplex.Cli.Commands;

/// <summary>The options of every command.</summary>
internal sealed class HostFlags
{
    private readonly Option<string?> blas = Flags.Text(
        "--blas",
        "auto|mkl|openblas|managed|PATH",
        "The linear algebra backend. Also SIMPLEX_BLAS."
    );
    private readonly Option<int?> threads = Flags.Count(
        "--threads",
        "N",
        "The most threads to use. By default, one per core."
    );
    private readonly Option<string[]> plugins = Flags.Repeatable(
        "--plugins",
        "DIR",
        "Load the plugins in this folder too. Repeatable. Also SIMPLEX_PLUGINS."
    );

    public Option<bool> Json { get; } = Flags.Switch("--json", "Print one JSON object.");

    public Option<bool> Verbose { get; } = Flags.Switch("--verbose", "Show the stack trace of a failure.");

    /// <summary>Set while the command line is that of a call from Python, which then takes the request.</summary>
    public ServedCall? Call { get; set; }

    /// <summary>The file that a word names, or the array that it stands for in a call.</summary>
    [return: NotNullIfNotNull(nameof(word))]
    public DataSource? Data(string? word) => word is not null && Call is not null ? Call.Data(word) : word;

    public void AddTo(Command root)
    {
        foreach (var option in (Option[])[Json, blas, threads, plugins, Verbose])
        {
            option.Recursive = true;
            root.Add(option);
        }
    }

    public void ShowStackTraces(SuiteResult result, ParseResult parsed, Terminal terminal)
    {
        if (parsed.GetValue(Verbose))
        {
            terminal.StackTraces(
                result.Studies.SelectMany(study => study.Fits).Select(fit => (fit.Estimator, fit.StackTrace))
            );
        }
    }

    public SimplexHost CreateHost(ParseResult parsed) => new(Options(parsed));

    public HostOptions Options(ParseResult parsed) =>
        new()
        {
            Blas = parsed.GetValue(blas),
            Threads = parsed.GetValue(threads) ?? Environment.ProcessorCount,
            PluginFolders = parsed.GetValue(plugins) ?? [],
            Vocabulary = Vocabulary.CommandLine,
        };
}
