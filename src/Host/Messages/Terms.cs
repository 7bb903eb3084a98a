using System.Text.RegularExpressions;

namespace SparseSimplex.Messages;

/// <summary>
/// Puts a message into the caller's words. The host and the plugins all name a setting by its command-line option,
/// and each message passes through here on its way out.
/// </summary>
internal sealed partial class Terms(Vocabulary vocabulary)
{
    /// <summary>Advice that does not translate word by word.</summary>
    private static readonly (string Command, string Library)[] Phrases =
    [
        ("either PRICES", "either Prices"),
        ("either TABLE", "either Table"),
        ("--header yes", "Read.HasHeader = true"),
        ("--header no", "Read.HasHeader = false"),
        ("--dates dmy", "Read.DayFirst = true"),
        ("--dates mdy", "Read.DayFirst = false"),
        ("--decimal point", "Read.DecimalMark = '.'"),
        ("--decimal comma", "Read.DecimalMark = ','"),
        ("--method sdid", "Method = Sdid"),
        ("--risk cvar", "Risk = Cvar"),
        ("--pair-by label", "Read.PairBy = ByLabel"),
        ("--pair-by position", "Read.PairBy = ByPosition"),
        ("--select cv or holdout", "Selection = CrossValidation or Holdout"),
        ("'simplex plugins list'", "SimplexHost.Estimators"),
        ("same command", "same request"),
        ("of a simplex compare", "of a call to RunSuite"),
    ];

    /// <summary>The library's name for an option, or null for a word that is no option.</summary>
    public static string? PropertyOf(string option) =>
        option switch
        {
            "max-nonzero" or "max-rank" => "Limits.MaxNonzero",
            "max-weight" or "min-weight" => $"Limits.{PascalCase(option)}",
            "keep" or "missing" or "pair-by" or "separator" or "encoding" => $"Read.{PascalCase(option)}",
            "missing-code" => "Read.MissingCodes",
            "decimal" => "Read.DecimalMark",
            "header" => "Read.HasHeader",
            "dates" => "Read.DayFirst",
            "set" => "Parameters",
            "predictor" => "Predictors",
            "path" => "PathFile",
            "select" => "Selection",
            "blas" => "HostOptions.Blas",
            "estimator"
            or "compare"
            or "train"
            or "sigma"
            or "ignore"
            or "out"
            or "plot"
            or "repeat"
            or "seed"
            or "time-limit"
            or "target"
            or "design"
            or "response"
            or "loss"
            or "groups"
            or "bounds"
            or "prove"
            or "intercept"
            or "truth"
            or "returns"
            or "log-returns"
            or "track"
            or "tau"
            or "min-return"
            or "frontier"
            or "shrink"
            or "walk-forward"
            or "max-sharpe"
            or "risk-free"
            or "max-volatility"
            or "risk"
            or "confidence"
            or "annual"
            or "periods-per-year"
            or "holdings"
            or "max-turnover"
            or "cost"
            or "drift"
            or "method"
            or "conformal"
            or "placebo"
            or "no-placebo"
            or "covariance"
            or "mean"
            or "scale"
            or "band-axis"
            or "unit"
            or "time"
            or "outcome"
            or "treated"
            or "start"
            or "column"
            or "log"
            or "row-weights"
            or "reverse-bits"
            or "bootstrap"
            or "shots"
            or "data"
            or "trials"
            or "estimators"
            or "jobs"
            or "memory-limit"
            or "slurm"
            or "sbatch" => PascalCase(option),
            _ => null,
        };

    public string Say(string text)
    {
        if (vocabulary == Vocabulary.CommandLine)
        {
            return text;
        }

        if (vocabulary == Vocabulary.Python)
        {
            return Keywords.Say(text);
        }

        foreach (var (command, library) in Phrases)
        {
            text = text.Replace(command, library, StringComparison.Ordinal);
        }

        return Option().Replace(WithLists(text, (option, list) => $"{PropertyOf(option)} = {list}"), InLibraryTerms);
    }

    /// <summary>Rewords advice to give some items to an option, from that option and the items as a list.</summary>
    public static string WithLists(string text, Func<string, string, string> assign) =>
        ListAdvice()
            .Replace(text, match =>
            {
                var items = match.Groups["items"].Value.Trim('"').Split(',').Select(item => $"\"{item}\"");
                return assign(match.Groups["option"].Value, $"[{string.Join(", ", items)}]");
            });

    /// <summary>Does some work, and rewords any refusal that it ends in.</summary>
    public T Guard<T>(Func<T> work)
    {
        try
        {
            return work();
        }
        catch (InvalidInputException fault) when (Say(fault.Message) != fault.Message)
        {
            throw new InvalidInputException(Say(fault.Message), fault);
        }
        catch (DeclinedException declined) when (Say(declined.Message) != declined.Message)
        {
            throw new DeclinedException(Say(declined.Message));
        }
    }

    private static string InLibraryTerms(Match match)
    {
        if (PropertyOf(match.Groups["option"].Value) is not { } property)
        {
            return match.Value;
        }

        if (match.Groups["policy"] is { Success: true } policies)
        {
            return $"{property} = {string.Join(" or ", policies.Captures.Select(policy => PascalCase(policy.Value)))}";
        }

        return match.Groups["number"] is { Success: true } number ? $"{property} = {number.Value}" : property;
    }

    private static string PascalCase(string option) =>
        string.Concat(option.Split('-').Select(word => char.ToUpperInvariant(word[0]) + word[1..]));

    // Advice that ends in an option for a list, with its items.
    [GeneratedRegex(@"(?<=give |as in )--(?<option>ignore|keep|missing-code) (?<items>""[^""]*""|\S+?)(?=\.?$|\. )")]
    private static partial Regex ListAdvice();

    // An option, with a number, with policies for gaps, or with a placeholder that the library has no use for.
    [GeneratedRegex(
        @"(?<![\w/\\.'""-])--(?<option>[a-z]+(-[a-z]+)*)( (?<number>-?[0-9])|(( or)? (?<policy>drop-rows|drop-columns|previous|pairwise))+| (N|F|X|Y|COL|DIR|FILE)\b)?"
    )]
    private static partial Regex Option();
}
