using System.CommandLine;
using System.CommandLine.Help;
using System.Runtime.InteropServices;
using SparseSimplex.Cli.Commands;
using SparseSimplex.Cli.Screen;

namespace SparseSimplex.Cli;

/// <summary>
/// Parses the command line, runs the command, and turns a failure into one message and an exit status.
/// </summary>
internal static class Program
{
    public static int Run(string[] arguments, Terminal terminal)
    {
        var shared = new HostFlags();
        var root = new RootCommand("Finds a few non-negative weights that sum to one, or a low-rank density matrix.")
        {
            FitCommand.Create(shared, terminal),
            PortfolioCommand.Create(shared, terminal),
            UnmixCommand.Create(shared, terminal),
            ControlCommand.Create(shared, terminal),
            DensityCommand.Create(shared, terminal),
            MixtureCommand.Create(shared, terminal),
            TomographyCommand.Create(shared, terminal),
            new CompareCommand(shared, terminal).Create(),
            ReportCommand.Create(shared, terminal),
            PluginsCommand.Create(shared, terminal),
            InfoCommand.Create(shared, terminal),
        };
        shared.AddTo(root);
        root.Options.OfType<HelpOption>().Single().Action = new GroupedHelp();
        foreach (var hidden in WorkerCommands.Create(shared, terminal))
        {
            root.Add(hidden);
        }

        ParseResult Parse(IReadOnlyList<string> words) =>
            root.Parse(words, new ParserConfiguration { ResponseFileTokenReplacer = null });
        root.Add(ServeCommand.Create(shared, Parse));
        var parsed = Parse(arguments is [] ? ["--help"] : arguments);
        if (Usage.Fault(parsed) is { } fault)
        {
            terminal.Error(fault);
            return ExitStatus.BadInput;
        }

        try
        {
            return parsed.Invoke(
                new InvocationConfiguration
                {
                    Output = terminal.Output,
                    Error = terminal.Messages,
                    EnableDefaultExceptionHandler = false,
                }
            );
        }
        catch (Exception failure)
        {
            terminal.Error(
                failure switch
                {
                    InvalidInputException or DeclinedException or PluginException => failure.Message,
                    IOException or UnauthorizedAccessException or InsufficientMemoryException => failure.Message,
                    OutOfMemoryException => "There is not enough memory for this problem.",
                    _ => $"Unexpected failure: {failure.Message} Run again with --verbose for the details.",
                }
            );
            if (parsed.GetValue(shared.Verbose))
            {
                terminal.Messages.WriteLine(failure);
            }

            return failure is InvalidInputException or DeclinedException ? ExitStatus.BadInput : ExitStatus.Failure;
        }
        finally
        {
            terminal.Output.Flush();
        }
    }

    private static string Reason(Exception failure) =>
        failure switch
        {
            UnauthorizedAccessException => "it is closed",
            IOException { HResult: > 0 } => Marshal.GetPInvokeErrorMessage(failure.HResult).ToLowerInvariant(),
            _ => failure.Message.TrimEnd('.'),
        };

    private static int Main(string[] arguments)
    {
        using var results = GuardedStream.StandardOutput();
        var messages = TextWriter.Synchronized(
            new StreamWriter(GuardedStream.StandardError(), Console.OutputEncoding) { AutoFlush = true }
        );
        var terminal = new Terminal(results, messages, isInteractive: !Console.IsErrorRedirected);

        // Standard output is for results alone, so whatever a plugin prints goes to standard error.
        Console.SetOut(messages);
        Console.SetError(messages);
        int status = Run(arguments, terminal);
        if (results.Failure is { } failure)
        {
            terminal.Error($"Standard output could not be written: {Reason(failure)}.");
            status = status == ExitStatus.Done ? ExitStatus.Failure : status;
        }

        QuickExit.Arrange();
        return status;
    }
}
