using System.CommandLine;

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
}
