using System.Globalization;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;
using YamlDotNet.RepresentationModel;

namespace SparseSimplex.Suites;

/// <summary>A YAML document whose every fault is reported with its line.</summary>
internal sealed class YamlFile
{
    public const int LongestText = 1 << 20;

    private const int Deepest = 16;
    private const int MostCombinations = 100_000;

    private readonly string source;

    public YamlFile(string source, string text)
    {
        this.source = source;
        var parser = new Parser(new StringReader(text));
        try
        {
            // Loading recurses, so the depth is checked first.
            for (int depth = 0; parser.MoveNext(); )
            {
                depth += parser.Current switch
                {
                    SequenceStart or MappingStart => 1,
                    SequenceEnd or MappingEnd => -1,
                    _ => 0,
                };
                if (depth > Deepest)
                {
                    throw new InvalidInputException(
                        $"{source}, line {parser.Current!.Start.Line}: the nesting is deeper than the limit of {Deepest}."
                    );
                }
            }

            var stream = new YamlStream();
            stream.Load(new StringReader(text));
            if (stream.Documents is not [var only])
            {
                throw new InvalidInputException($"{source} must hold one YAML document, not {stream.Documents.Count}.");
            }

            Root = only.RootNode;
        }
        catch (Exception fault) when (fault is YamlException or InvalidOperationException or ArgumentException)
        {
            throw new InvalidInputException(
                $"{source}, line {(fault as YamlException)?.Start.Line ?? parser.Current?.End.Line ?? 1}: not valid YAML. {fault.Message}",
                fault
            );
        }
    }

    public YamlNode Root { get; }

    /// <summary>A list's items, or a lone value as a list of one.</summary>
    public static IEnumerable<YamlNode> Items(YamlNode node) => node is YamlSequenceNode list ? list.Children : [node];

    public InvalidInputException Fault(YamlNode node, string message) =>
        new($"{source}, line {node.Start.Line}: {message}");

    /// <summary>Gives a fault that arises from a node's content that node's line.</summary>
    public T At<T>(YamlNode node, Func<T> work)
    {
        try
        {
            return work();
        }
        catch (InvalidInputException fault)
        {
            throw Fault(node, fault.Message);
        }
    }

    public OrderedDictionary<string, YamlNode> Map(YamlNode node, string what, IReadOnlyCollection<string>? keys = null)
    {
        var map = new OrderedDictionary<string, YamlNode>();
        foreach (
            var (key, value) in (
                node as YamlMappingNode ?? throw Fault(node, $"{what} must be a map of keys and values.")
            ).Children
        )
        {
            string name = Text(key, "a key");
            if (keys?.Contains(name) == false)
            {
                throw Fault(key, $"{what} has no key '{name}'. Its keys are {string.Join(", ", keys)}.");
            }

            map[name] = value;
        }

        return map;
    }

    public string Text(YamlNode node, string what)
    {
        if (node is not YamlScalarNode { Value: { Length: > 0 } text })
        {
            throw Fault(node, $"{what} needs one value.");
        }

        return text;
    }

    public bool Flag(YamlNode node, string what)
    {
        if (!bool.TryParse(Text(node, what), out bool value))
        {
            throw Fault(node, $"{what} must be true or false, not '{Text(node, what)}'.");
        }

        return value;
    }

    /// <summary>
    /// Whether a node gives a parameter several values. One that takes a list needs a list of lists for that.
    /// </summary>
    public static bool Varies(YamlNode node, Parameter? parameter) =>
        node is YamlSequenceNode list
        && (parameter is not { IsList: true } || list.Children.Any(item => item is YamlSequenceNode));

    /// <summary>A value as after <c>--set</c>, spelt in one way if it is a number.</summary>
    private string Value(YamlNode node, string what, Parameter? parameter)
    {
        if (node is YamlSequenceNode list && parameter is { IsList: true })
        {
            return string.Join(',', list.Children.Select(item => Value(item, what, parameter)));
        }

        string text = Text(node, what);
        bool isNumber = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number);
        return isNumber && parameter is not { IsText: true } ? number.ToString(CultureInfo.InvariantCulture) : text;
    }

    /// <summary>
    /// Every combination of a map's values, each of which may be a list. They are checked against the plugin that
    /// <paramref name="ownerOf"/> gives for their name.
    /// </summary>
    public List<OrderedDictionary<string, string>> Combinations(
        OrderedDictionary<string, YamlNode> map,
        Func<string, IPlugin> ownerOf
    )
    {
        List<OrderedDictionary<string, string>> combinations =
        [
            [],
        ];
        foreach (var (name, node) in map)
        {
            var owner = ownerOf(name);
            var parameter = owner.Parameters.FirstOrDefault(known => known.Name == name);
            var items = Varies(node, parameter) ? Items(node) : [node];
            string[] values = [.. items.Select(item => Value(item, name, parameter)).Distinct()];
            Array.ForEach(values, value => At(node, () => Settings.Parse(owner, [new(name, value)])));
            if (values.Length == 0 || (long)combinations.Count * values.Length > MostCombinations)
            {
                throw Fault(
                    node,
                    $"{name} needs at least one value, and all lists together may give at most {MostCombinations:N0} combinations."
                );
            }

            combinations =
            [
                .. combinations.SelectMany(known =>
                    values.Select(value => new OrderedDictionary<string, string>(known) { [name] = value })
                ),
            ];
        }

        return combinations;
    }

    public double Number(YamlNode node, string what, double minimum, double maximum, bool whole = false)
    {
        if (
            double.TryParse(Text(node, what), NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
            && number >= minimum
            && number <= maximum
            && (!whole || double.IsInteger(number))
        )
        {
            return number;
        }

        throw Fault(
            node,
            FormattableString.Invariant(
                $"{what} must be a {(whole ? "whole " : "")}number from {minimum} to {maximum}, not '{Text(node, what)}'."
            )
        );
    }
}
