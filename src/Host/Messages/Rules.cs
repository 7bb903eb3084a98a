using static System.FormattableString;

namespace SparseSimplex.Messages;

/// <summary>A setting of a request, under its option's name.</summary>
/// <param name="Option">The option.</param>
/// <param name="Value">What the caller gave. Null or false is nothing.</param>
internal readonly record struct Setting(string Option, object? Value);

/// <summary>Checks the settings of a request.</summary>
internal static class Rules
{
    /// <summary>Refuses settings that would have no effect, so that nobody believes they had one.</summary>
    public static void Refuse(string circumstance, params ReadOnlySpan<Setting> settings)
    {
        foreach (var setting in settings)
        {
            if (setting.Value is not (null or false))
            {
                throw new InvalidInputException($"{setting.Option} does not apply {circumstance}.");
            }
        }
    }

    /// <summary>Refuses a number that is given, and is out of range or not finite.</summary>
    public static void RequireRange(
        string option,
        double? value,
        double minimum = double.MinValue,
        double maximum = double.MaxValue
    )
    {
        if (value is null || (value >= minimum && value <= maximum))
        {
            return;
        }

        string wanted = (minimum, maximum) switch
        {
            (double.MinValue, _) => "a finite number",
            (_, double.MaxValue) => Invariant($"at least {minimum}"),
            _ => Invariant($"from {minimum} to {maximum}"),
        };
        throw new InvalidInputException(Invariant($"{option} must be {wanted}, not {value}."));
    }

    /// <summary>The same for a number that users may think of in percent.</summary>
    public static void RequireShare(string option, double? value, double minimum, double maximum, int example = 5)
    {
        if (value is not null && !(value >= minimum && value <= maximum))
        {
            throw new InvalidInputException(
                Invariant(
                    $"{option} must be from {minimum} to {maximum}, not {value}. Write {example}% as {example / 100.0}."
                )
            );
        }
    }

    public static void RequireConfidence(double? value) =>
        RequireShare("--confidence", value, 0.5, 0.9999, example: 95);

    /// <summary>Refuses a number that was cast to a choice.</summary>
    public static void RequireNamed<T>(string option, T? value)
        where T : struct, Enum
    {
        if (value is { } choice && !Enum.IsDefined(choice))
        {
            throw new InvalidInputException($"{option} takes only its named values, not {choice}.");
        }
    }
}
