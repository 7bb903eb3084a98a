using System.Text;
using System.Text.RegularExpressions;
using SparseSimplex.Files.Output;

namespace SparseSimplex.Suites.Reports;

/// <summary>The rankings as tables for a paper. No label or name can act as markup in them.</summary>
internal static partial class RankingFiles
{
    public const string LatexName = "ranking.tex";
    public const string MarkdownName = "ranking.md";

    /// <summary>
    /// pdfLaTeX stops at a later character that it was not taught, so such a one is given by its number.
    /// </summary>
    private const char LastLatinLetter = '\u017F';

    public static void Write(string folder, RunResults run)
    {
        void Save(string name, Func<StudyResults, IEnumerable<string>> table)
        {
            string text = string.Join("\n\n", run.Studies.Select(results => string.Join('\n', table(results)))) + "\n";
            OutputFile.Replace(Path.Combine(folder, name), stream => stream.Write(Encoding.UTF8.GetBytes(text)));
        }

        Save(LatexName, Latex);
        Save(MarkdownName, Markdown);
    }

    /// <summary>The ranking without the counts of mishaps that nobody had, so that it fits a page.</summary>
    private static List<string[]> Table(StudyResults results)
    {
        var table = results.RankingTable();
        int[] kept =
        [
            .. Enumerable
                .Range(0, table[0].Length)
                .Where(column =>
                    column < table[0].Length - StudyResults.MishapColumns
                    || table.Skip(1).Any(row => row[column] != "0")
                ),
        ];
        return table.ConvertAll(row => Array.ConvertAll(kept, column => row[column]));
    }

    // It needs no package. The empty group keeps a label from being read as an option of the line break before it.
    private static IEnumerable<string> Latex(StudyResults results)
    {
        var table = Table(results);
        table[0][2] = "difference";
        string caption = string.Join(
            ' ',
            results.Footnotes.Prepend($"{results.Heading}. Differences from {results.Reference} are paired.")
        );
        yield return @"\begin{table}";
        yield return @"\centering\footnotesize\setlength{\tabcolsep}{3pt}\renewcommand{\arraystretch}{1.2}";
        yield return $@"\caption{{{ForLatex(caption)}}}";
        yield return $@"\begin{{tabular}}{{l{new string('r', table[0].Length - 1)}}}";
        yield return @"\hline";
        yield return string.Join(" & ", table[0].Select(ForLatex)) + @" \\ \hline";
        foreach (string[] row in table.Skip(1))
        {
            yield return "{}"
                + string.Join(" & ", row.Skip(1).Select(NumbersForLatex).Prepend(ForLatex(row[0])))
                + @" \\";
        }

        yield return @"\hline";
        yield return @"\end{tabular}";
        yield return @"\end{table}";
    }

    private static IEnumerable<string> Markdown(StudyResults results)
    {
        static string Line(IEnumerable<string> cells) => $"| {string.Join(" | ", cells)} |";

        var table = Table(results);
        yield return $"### {ForMarkdown(results.Heading)}\n";
        yield return Line(table[0].Select(ForMarkdown));
        yield return Line(table[0].Select((_, column) => column == 0 ? ":--" : "--:"));
        foreach (string[] row in table.Skip(1))
        {
            yield return Line(row.Select(ForMarkdown));
        }

        foreach (string footnote in results.Footnotes)
        {
            yield return "\n" + ForMarkdown(footnote);
        }
    }

    private static string ForLatex(string text) =>
        string.Concat(
                text.Select(letter =>
                    letter switch
                    {
                        '&' or '%' or '$' or '#' or '_' or '{' or '}' => $@"\{letter}",
                        '\\' => @"\textbackslash{}",
                        '~' => @"\textasciitilde{}",
                        '^' => @"\textasciicircum{}",
                        '<' => @"\textless{}",
                        '>' => @"\textgreater{}",
                        '|' => @"\textbar{}",
                        '"' => @"\texttt{\char34}",
                        '`' => @"\`{}",
                        '†' => @"$^\dagger$",
                        '‡' => @"$^\ddagger$",
                        >= '₀' and <= '₉' => $"$_{letter - '₀'}$",
                        _ when char.IsControl(letter) => " ",
                        <= LastLatinLetter or '–' or '—' or '‘' or '’' or '“' or '”' or '…' => $"{letter}",
                        _ => GreekForLatex(letter) ?? $"(U+{(int)letter:X4})",
                    }
                )
            )
            .Replace("--", "-{}-", StringComparison.Ordinal);

    /// <summary>The signs that labels of methods often have, and that pdfLaTeX does not know as text.</summary>
    private static string? GreekForLatex(char letter)
    {
        const string Letters = "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩℓ≤≥∞";
        const string Names =
            "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau upsilon phi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi Omega ell leq geq infty";
        return Letters.IndexOf(letter) is >= 0 and var place ? $@"$\{Names.Split(' ')[place]}$" : null;
    }

    private static string NumbersForLatex(string cell) =>
        Number()
            .Replace(cell, match =>
            {
                var power = match.Groups["power"];
                return power.Success
                    ? $@"${match.Groups["digits"]} \cdot 10^{{{int.Parse(power.Value, null)}}}$"
                    : $"${match}$";
            });

    private static string ForMarkdown(string text) =>
        string.Concat(
            text.Select(letter =>
                letter switch
                {
                    '<' => "&lt;",
                    '>' => "&gt;",
                    '&' => "&amp;",
                    '\\' or '`' or '*' or '_' or '[' or ']' or '|' or '#' or '~' or '$' => $@"\{letter}",
                    _ => char.IsControl(letter) ? " " : $"{letter}",
                }
            )
        );

    [GeneratedRegex("(?<digits>-?[0-9][0-9.]*)(e(?<power>[-+][0-9]+))?")]
    private static partial Regex Number();
}
