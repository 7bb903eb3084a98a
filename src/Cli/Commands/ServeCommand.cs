using System.CommandLine;
using System.CommandLine.Parsing;

namespace SparseSimplex.Cli.Commands;

/// <summary>
/// The hidden command that answers the Python package. Each call is a command line, so both share every rule.
/// </summary>
internal static class ServeCommand
{
    public static Command Create(HostFlags shared, Func<IReadOnlyList<string>, ParseResult> parse)
    {
        var descriptors = new Argument<int[]>("DESCRIPTORS") { Arity = new ArgumentArity(3, 3) };
        var command = new Command("serve") { descriptors };
        command.Hidden = true;
        command.SetAction(parsed =>
        {
            int[] inherited = parsed.GetValue(descriptors)!;
            CallServer.Serve(inherited[0], inherited[1], inherited[2], Interpret);
        });
        return command;

        void Interpret(ServedCall call)
        {
            var parsed = parse(call.Arguments);
            if (parsed.CommandResult.Children.OfType<OptionResult>().FirstOrDefault(LacksTruthValue) is { } flag)
            {
                throw new InvalidInputException($"{flag.Option.Name} takes True or False.");
            }

            if (Usage.Fault(parsed) is { } fault)
            {
                throw new InvalidInputException(fault);
            }

            shared.Call = call;
            parsed.Invoke(
                new InvocationConfiguration { Output = TextWriter.Null, EnableDefaultExceptionHandler = false }
            );
        }
    }

    /// <summary>A call gives each switch a value, and the parser passes over one that is no truth value.</summary>
    private static bool LacksTruthValue(OptionResult given) =>
        given is { Implicit: false, Tokens.Count: 0 } && given.Option.ValueType == typeof(bool);
}
