using System.Globalization;

namespace SparseSimplex;

/// <summary>
/// A value that users may set. Declare it once in a static field, and read it with <see cref="Settings.Get"/>.
/// </summary>
public abstract class Parameter
{
    private protected Parameter(string name, string help, string range, object? defaultValue)
    {
        Name = name;
        Help = help;
        Range = range;
        DefaultText = Write(defaultValue);
    }

    /// <summary>The name in <c>--set name=value</c>.</summary>
    public string Name { get; }

    /// <summary>One line on what it does.</summary>
    public string Help { get; }

    /// <summary>The allowed values, in words.</summary>
    public string Range { get; }

    /// <summary>The default as a user would write it, or null if the parameter is optional.</summary>
    public string? DefaultText { get; }

    /// <summary>Whether one value is several items with commas between them.</summary>
    internal bool IsList { get; private init; }

    /// <summary>Whether digits in a value are to be kept as they were written.</summary>
    internal bool IsText { get; private init; }

    /// <summary>A number between two bounds, both included.</summary>
    public static Parameter<double> Number(
        string name,
        double defaultValue,
        double minimum,
        double maximum,
        string help
    ) =>
        new(name, help, Between("a number", minimum, maximum), defaultValue, text =>
            ParseNumber(text, minimum, maximum)
        );

    /// <summary>A number that is null unless set, for a value that the method can find from the data.</summary>
    public static Parameter<double?> OptionalNumber(string name, double minimum, double maximum, string help) =>
        new(name, help, Between("a number", minimum, maximum), null, text => ParseNumber(text, minimum, maximum));

    /// <summary>A whole number between two bounds, both included.</summary>
    public static Parameter<int> Count(string name, int defaultValue, int minimum, int maximum, string help) =>
        new(name, help, Between("a whole number", minimum, maximum), defaultValue, text =>
            ParseCount(text, minimum, maximum)
        );

    /// <summary>A whole number that is null unless set.</summary>
    public static Parameter<int?> OptionalCount(string name, int minimum, int maximum, string help) =>
        new(name, help, Between("a whole number", minimum, maximum), null, text => ParseCount(text, minimum, maximum));

    /// <summary>True or false.</summary>
    public static Parameter<bool> Flag(string name, bool defaultValue, string help) =>
        new(name, help, "true or false", defaultValue, text => bool.TryParse(text, out bool value) ? value : null);

    /// <summary>One of several words. The first is the default.</summary>
    public static Parameter<string> Choice(string name, IReadOnlyList<string> choices, string help) =>
        new(name, help, string.Join(" or ", choices), choices[0], text =>
            choices.FirstOrDefault(choice => choice.Equals(text, StringComparison.OrdinalIgnoreCase))
        );

    /// <summary>Any text.</summary>
    public static Parameter<string> Text(string name, string defaultValue, string help) =>
        new(name, help, "any text", defaultValue, text => text) { IsText = true };

    /// <summary>Numbers between two bounds, written with commas between them. It is empty unless set.</summary>
    public static Parameter<IReadOnlyList<double>> NumberList(string name, double minimum, double maximum, string help)
    {
        double[]? ParseList(string text)
        {
            double?[] numbers = Array.ConvertAll(Items(text), item => ParseNumber(item, minimum, maximum));
            return numbers.Contains(null) ? null : [.. numbers.OfType<double>()];
        }

        return new(name, help, $"a list with commas, each item {Between("a number", minimum, maximum)}", [], ParseList)
        {
            IsList = true,
        };
    }

    /// <summary>Texts, such as names of components, written with commas between them. It is empty unless set.</summary>
    public static Parameter<IReadOnlyList<string>> TextList(string name, string help) =>
        new(name, help, "a list with commas", [], Items) { IsList = true, IsText = true };

    /// <summary>A value as a user would write it.</summary>
    internal static string? Write(object? value) =>
        value switch
        {
            true => "true",
            false => "false",
            IEnumerable<double> numbers => string.Join(',', numbers.Select(number => Write(number))),
            IEnumerable<string> texts => string.Join(',', texts),
            _ => (value as IConvertible)?.ToString(CultureInfo.InvariantCulture),
        };

    /// <summary>The value that the text stands for, or null if it is not in range.</summary>
    internal abstract object? Parse(string text);

    private static string[] Items(string text) =>
        text.Length == 0 ? [] : text.Split(',', StringSplitOptions.TrimEntries);

    private static string Between(string kind, double minimum, double maximum) =>
        (minimum, maximum) switch
        {
            (<= double.MinValue, >= int.MaxValue) => kind,
            (_, >= int.MaxValue) => FormattableString.Invariant($"{kind} of at least {minimum}"),
            _ => FormattableString.Invariant($"{kind} from {minimum} to {maximum}"),
        };

    private static double? ParseNumber(string text, double minimum, double maximum) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
        && double.IsFinite(value)
        && value >= minimum
        && value <= maximum
            ? value
            : null;

    private static int? ParseCount(string text, int minimum, int maximum) =>
        ParseNumber(text, minimum, maximum) is { } value && double.IsInteger(value) ? (int)value : null;
}

/// <summary>A parameter whose value has type <typeparamref name="T"/>.</summary>
/// <typeparam name="T">The type that <see cref="Settings.Get"/> returns.</typeparam>
public sealed class Parameter<T> : Parameter
{
    private readonly Func<string, object?> parse;

    internal Parameter(string name, string help, string range, T defaultValue, Func<string, object?> parse)
        : base(name, help, range, defaultValue)
    {
        Default = defaultValue;
        this.parse = parse;
    }

    /// <summary>The value when the user sets none.</summary>
    public T Default { get; }

    internal override object? Parse(string text) => parse(text);
}
