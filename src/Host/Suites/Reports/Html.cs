using System.Net;

namespace SparseSimplex.Suites.Reports;

/// <summary>Pieces of a page. Text is escaped here, and nowhere else.</summary>
internal static class Html
{
    public static string Escape(string text) => WebUtility.HtmlEncode(text);

    public static string Tag(string name, string text, string? style = null) =>
        $"<{name}{(style is null ? "" : $" class=\"{style}\"")}>{Escape(text)}</{name}>";

    /// <param name="headings">The columns' names.</param>
    /// <param name="rows">Whole rows, as markup.</param>
    /// <param name="style">A further class.</param>
    public static string Table(IEnumerable<string> headings, IEnumerable<string> rows, string style = "") =>
        $"<div class=\"table {style}\"><table><tr>{Cells("th", headings)}</tr>\n{string.Join('\n', rows)}</table></div>";

    public static string Cells(string name, IEnumerable<string> texts) =>
        string.Concat(texts.Select(text => Tag(name, text)));
}
