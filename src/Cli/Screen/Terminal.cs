using System.Diagnostics;
using System.Text;

namespace SparseSimplex.Cli.Screen;

/// <summary>
/// Results go to one stream, and progress and warnings to another. No text from a user's file can control either.
/// </summary>
internal sealed class Terminal(Stream results, TextWriter messages, bool isInteractive) : IProgress<ProgressMessage>
{
    /// <summary>A terminal redraws one line, and a log gets a new one each time.</summary>
    private const double SecondsBetweenRedraws = 0.2;
    private const double SecondsBetweenLines = 5;

    private const int BarWidth = 24;

    /// <summary>A message that holds a number may differ on every instance.</summary>
    private const int MostTraces = 20;

    private readonly Stopwatch sinceProgress = Stopwatch.StartNew();
    private bool showsProgress;

    public TextWriter Output { get; } =
        new StreamWriter(results, new UTF8Encoding(false), leaveOpen: true) { NewLine = "\n" };

    public TextWriter Messages => messages;

    public void Show(HostResult result, bool asJson)
    {
        Progress(null);
        if (asJson)
        {
            result.WriteJson(results);
        }
        else
        {
            Output.WriteLine(result.ToString());
        }
    }

    public void Report(ProgressMessage value)
    {
        if (value.Kind != MessageKind.Progress)
        {
            Message(value.ToString());
        }
        else if (isInteractive && value.Fraction is { } fraction)
        {
            string bar = new string('#', (int)(BarWidth * fraction)).PadRight(BarWidth, '-');
            Progress($"[{bar}] {value.Text}");
        }
        else
        {
            Progress(value.Text);
        }
    }

    public void Warnings(IEnumerable<string> texts)
    {
        foreach (string text in texts)
        {
            Message("warning: " + text);
        }
    }

    /// <summary>Shows a stack trace for each plugin and message.</summary>
    public void StackTraces(IEnumerable<(string Plugin, string? Trace)> failures)
    {
        foreach (
            var (plugin, trace) in failures
                .Where(failure => failure.Trace is not null)
                .DistinctBy(failure => (failure.Plugin, failure.Trace!.Split('\n')[0]))
                .Take(MostTraces)
        )
        {
            Array.ForEach($"With {plugin}: {trace}".ReplaceLineEndings("\n").Split('\n'), Message);
        }
    }

    public void Error(string text) => Message("error: " + text);

    public void Message(string text)
    {
        Progress(null);
        messages.WriteLine(Printable(text));
    }

    /// <summary>
    /// Says how far the work has come: on a terminal in one line that keeps changing, and elsewhere in a plain line
    /// now and then. Null clears it. Any thread may call this as often as it likes.
    /// </summary>
    private void Progress(string? text)
    {
        lock (sinceProgress)
        {
            double pause = isInteractive ? SecondsBetweenRedraws : SecondsBetweenLines;
            if (text is null ? showsProgress : sinceProgress.Elapsed.TotalSeconds >= pause)
            {
                messages.Write(
                    isInteractive ? $"\r\e[K{Printable(text ?? "")}" : Printable(text!) + Environment.NewLine
                );
                showsProgress = isInteractive && text is not null;
                sinceProgress.Restart();
            }
        }
    }

    private static string Printable(string text) =>
        string.Concat(text.Select(letter => char.IsControl(letter) ? ' ' : letter));
}
