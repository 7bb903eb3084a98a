using System.CommandLine;

namespace SparseSimplex.Cli.Commands;

/// <summary>A command with so many options that its help sorts them under headings.</summary>
internal sealed class GroupedCommand(string name, string description) : Command(name, description)
{
    private readonly Dictionary<Option, string> headings = [];

    /// <summary>Adds options under a heading. Headings are shown in the order of their first options.</summary>
    public void AddUnder(string heading, params IEnumerable<Option> options)
    {
        foreach (var option in options)
        {
            Add(option);
            headings[option] = heading;
        }
    }

    public string HeadingOf(Option option) => headings.GetValueOrDefault(option, "Options");
}
