using System.Text.RegularExpressions;
using SparseSimplex.Files.Tables;

namespace SparseSimplex.Files.Roles;

/// <summary>Gives each column of a table its role: a label of the rows, a component, or none.</summary>
internal sealed partial class ColumnRoles
{
    private const int HighestRank = 5;
    private const int SampledWords = 3;

    /// <summary>
    /// Dates in any spelling are sought among so many columns at either end. Between those, only the plainest are.
    /// </summary>
    private const int EdgeColumns = 8;

    private readonly Table table;
    private readonly Request request;
    private readonly ReadOptions options;
    private readonly NumberRoles numbers;
    private readonly List<Label> labels = [];
    private readonly int required;

    // For each column: whether --ignore names it, and whether it could still be a label.
    private readonly bool[] ignored;
    private readonly bool[] open;

    // The columns that have no role yet.
    private List<int> left = [];

    public ColumnRoles(Table table, Request request, ReadOptions options)
    {
        this.table = table;
        this.request = request;
        this.options = options;
        numbers = new NumberRoles(table, request);
        ignored = new bool[table.Columns];
        foreach (string name in request.Ignored ?? [])
        {
            if (table.IndexOf(name) is >= 0 and var named)
            {
                ignored[named] = true;
            }
        }

        required = request.Required is { } wanted ? table.IndexOf(wanted.Name) : -1;
        bool isAlone = request.WantsOnlyRequired && required >= 0;
        open = new bool[table.Columns];
        for (int column = 0; column < table.Columns; column++)
        {
            if (column == required || !(isAlone || table.IsBlank(column)))
            {
                left.Add(column);
                open[column] =
                    (options.Kept.IsEmpty || !options.Kept.Claim(table.Name(column)))
                    && column != required
                    && !IsKnownData(column);
            }
        }

        if (table.Labels is null && left.Count > 1 && open.Contains(true))
        {
            FindExpected();
            FindDates();
            FindOthers();
            TakeIndex();
            KeepOneComponent();
        }

        Components = Finish();
    }

    /// <summary>The columns of numbers, with any that the job requires.</summary>
    public int[] Components { get; }

    /// <summary>The columns that label the rows.</summary>
    public IEnumerable<int> LabelColumns => labels.SelectMany(label => label.Columns);

    public Timeline? Timeline { get; private set; }

    /// <summary>The most telling labels, with the others behind them.</summary>
    public RowLabels? Labels
    {
        get
        {
            RowLabels? best = null;
            for (int rank = 0; rank <= HighestRank; rank++)
            {
                for (int i = labels.Count - 1; i >= 0; i--)
                {
                    best = Rank(labels[i].Rows) == rank ? labels[i].Rows with { Fallback = best } : best;
                }
            }

            return table.Labels ?? best;
        }
    }

    /// <summary>A sentence on each decision that the user might not share.</summary>
    public List<string> Notes { get; } = [];

    private static int Rank(RowLabels rows) =>
        rows switch
        {
            { IsRemark: true } => 0,
            { IsTime: true } => HighestRank,
            { Kind: LabelKind.Wavelength } => 4,
            { Kind: LabelKind.Name } => 3,
            { Kind: LabelKind.Number } => 2,
            _ => 1,
        };

    private bool IsLabelled(Func<RowLabels, bool> test) =>
        labels.Exists(label => !label.Rows.IsRemark && test(label.Rows));

    /// <summary>Whether only labels, words and counters stand before a column.</summary>
    private bool Leads(int column) =>
        left.TakeWhile(other => other < column)
            .All(other =>
                !table.HasNumbers(other)
                || ignored[other]
                || table.IsMostlyWords(other)
                || Counters.CountFromStart(table.Column(other))
                || IsIndex(other)
            );

    private bool IsKnownData(int column) => column >= table.IndexColumns && !table.HasText(column);

    /// <summary>A known index is no component, even where its text reads as numbers.</summary>
    private void TakeIndex()
    {
        foreach (int column in left.FindAll(column => column < table.IndexColumns && open[column]))
        {
            if (!table.HasText(column))
            {
                AddNumbers(column, LabelKind.Number);
            }
            else if (table.HasNumbers(column))
            {
                Add([column], Words(column), role: null);
            }
        }
    }

    private bool IsIndex(int column) => table.Header is { } header && LabelNames.IsUnnamed(header[column]);

    private bool MayHoldDates(int column) =>
        column < EdgeColumns || column >= table.Columns - EdgeColumns || NumberDates.MayBeCertain(table.Column(column));

    private void FindExpected()
    {
        int first = left[0];
        if (
            request.Expected is not { Kind: LabelKind.Name or LabelKind.Number } expected
            || !open[first]
            || table.IsArray
            || !Series.IsWhole(table.Column(first))
        )
        {
            return;
        }

        var find = Naming.Lookup(expected.Texts());
        int known = Enumerable.Range(0, table.Rows).Count(row => find(table.Text(row, first)) >= 0);
        if (2 * known > Math.Min(table.Rows, expected.Count) && Series.IsDistinct(table.Column(first)))
        {
            AddNumbers(first, LabelKind.Number);
        }
    }

    private void FindDates()
    {
        // A column that --ignore names may still date the rows if it leads them, but must not fail the reading.
        var columns = left.FindAll(column => open[column] && (!ignored[column] || Leads(column)));
        try
        {
            Timeline = Timeline.InWords(table, columns, options.DayFirst);
        }
        catch (InvalidInputException) when (ignored[columns.Find(column => DateColumn.IsIn(table, column))])
        {
            return;
        }

        if (request.Subject != Subject.Spectra && !table.IsArray)
        {
            Timeline ??= Timeline.InParts(table, columns);
        }

        foreach (int column in columns)
        {
            if (
                Timeline is null
                && MayHoldDates(column)
                && NumberDates.Read(table.Column(column)) is { } dates
                && numbers.Accepts(dates, column, Leads(column))
            )
            {
                Timeline = Timeline.Of(table, column, dates);
            }
        }

        if (Timeline is { } found)
        {
            string? role = found.Spelling switch
            {
                null => null,
                "parts" => "together date the rows",
                _ => $"dates the rows ({found.Spelling})",
            };
            Add(found.Columns, found.Labels, role);
        }
    }

    private void FindOthers()
    {
        bool leads = true;
        foreach (int column in left.ToArray())
        {
            bool isLabel = open[column] && TakeLabel(column, leads);
            leads &= isLabel || !table.HasNumbers(column) || ignored[column];
        }
    }

    private bool TakeLabel(int column, bool leads)
    {
        if (table.IsMostlyWords(column))
        {
            bool names =
                leads
                && !IsLabelled(rows => rows.Kind == LabelKind.Name)
                && (column == left[0] || !table.HasNumbers(column));
            if (names)
            {
                Add([column], Words(column), HoldsQuantities(column) ? "has text, so it names the rows" : null);
            }

            return names;
        }

        if (
            Timeline is not null
            && !table.IsArray
            && MayHoldDates(column)
            && (
                Timeline.Explains(table.Column(column))
                || NumberDates.Read(table.Column(column)) is { IsCertain: true, Spelling: not "Unix time" }
            )
        )
        {
            Drop([column], "holds dates or a part of them");
            return true;
        }

        if (
            request.Subject == Subject.Spectra
            && table.Header is not null
            && LabelNames.DescribesBands(table.Name(column))
        )
        {
            Drop([column], "describes the bands");
            return true;
        }

        if (
            leads
            && !ignored[column]
            && !IsLabelled(rows => rows.Kind != LabelKind.Counter)
            && numbers.BrokenLabel(column) is { } row
        )
        {
            throw new InvalidInputException(
                $"{table.Place(row, column)}: '{table.Text(row, column)}' breaks a column that otherwise dates or counts the rows. Correct it, or delete the row. "
                    + $"If the column is a component, give --keep {Naming.Typed(table.Name(column))}."
            );
        }

        if (
            numbers.Of(column, leads, isSought: leads && !IsLabelled(rows => rows.Kind != LabelKind.Counter)) is
            { } kind
        )
        {
            AddNumbers(column, kind);
            return true;
        }

        return false;
    }

    // Where nothing else is left to fit, the last column that ran like a label is the data.
    private void KeepOneComponent()
    {
        bool hasComponent = left.Exists(column =>
            table.HasNumbers(column) && (column != required || request.WantsOnlyRequired)
        );
        if (
            !hasComponent
            && labels.LastOrDefault(label => label.Rows.Kind is LabelKind.Counter or LabelKind.Number)
                is { Columns: [var column] } last
            && !(column < table.IndexColumns)
        )
        {
            labels.Remove(last);
            Notes.RemoveAll(note =>
                note.StartsWith($"{table.Source}: column {table.Name(column)} ", StringComparison.Ordinal)
            );
            left.Add(column);
            left.Sort();
        }
    }

    private int[] Finish()
    {
        left.RemoveAll(column => ignored[column] && column != required);
        var words = left.FindAll(column => open[column] && !table.HasNumbers(column) && table.CountWords(column) > 0);
        if (words.Count > 0)
        {
            left = [.. left.Except(words)];
            labels.AddRange(words.Select(column => new Label([], Words(column) with { IsRemark = true })));
            Notes.Add(
                $"{table.Source}: left out for holding no numbers: column {Naming.List(words.Select(table.Name))}."
            );
        }

        // Where many columns run like labels, none stands out as one.
        bool isUnlabelled = !IsLabelled(rows => rows.Kind != LabelKind.Counter);
        bool mayDoubt = table.Labels is null && left.Count > 1;
        var doubtful = left.FindAll(column =>
            mayDoubt && open[column] && numbers.IsDoubtful(column, isUnlabelled && column == left[0])
        );
        if (doubtful.Count is 1 or 2)
        {
            string names = Naming.Typed(string.Join(',', doubtful.Select(table.Name)));
            string remedy = request.Ignored is null ? "delete it" : $"give --ignore {names}";
            Notes.Add(
                $"{table.Source}: column {names} runs like an index or an axis, but was taken for a component. If it only labels the rows, {remedy}."
            );
        }

        return left.ToArray();
    }

    /// <summary>Whether words may well be data: numbers with a unit, or truth values.</summary>
    private bool HoldsQuantities(int column) =>
        Enumerable.Range(0, Math.Min(table.Rows, SampledWords)).Any(row => Quantity().IsMatch(table.Text(row, column)));

    [GeneratedRegex(
        @"^\s*(true|false|yes|no|\P{L}*\d[\d.,]*\s*\D*|\p{L}{1,3}\s+-?\d+[.,]\d+)\s*$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Quantity();

    private RowLabels Words(int column) =>
        new(LabelKind.Name, table.Name(column), table.Rows, row => table.Text(row, column));

    private void AddNumbers(int column, LabelKind kind)
    {
        string heading = string.Join(
            ' ',
            table
                .Levels.Select(level => level[column])
                .Prepend(table.Name(column))
                .Where(name => name.Length > 0)
                .Distinct()
        );
        var values = table.Column(column);
        var rows = new RowLabels(kind, heading, table.Rows, row => table.Text(row, column))
        {
            Positions = values.ToArray(),

            // Months that wrap around at the year's end are already in order.
            IsTime =
                Timeline is null
                && table.Header is not null
                && LabelNames.IsTime(table.Name(column))
                && Series.IsDistinct(values)
                && (Series.IsMonotone(values) || !Counters.CountFromAnywhere(values)),
        };
        Add(
            [column],
            rows,
            kind switch
            {
                LabelKind.Counter => "counts the rows",
                LabelKind.Wavelength => "holds wavelengths",
                _ => "names the rows",
            }
        );
    }

    private void Add(int[] columns, RowLabels rows, string? role)
    {
        labels.Add(new Label(columns, rows));
        Drop(columns, role);
    }

    private void Drop(int[] columns, string? role)
    {
        left.RemoveAll(columns.Contains);
        Array.ForEach(columns, column => open[column] = false);
        if (role is null || Array.TrueForAll(columns, column => ignored[column] || column < table.IndexColumns))
        {
            return;
        }

        string[] names = Array.ConvertAll(columns, table.Name);
        Notes.Add(
            names is [var name]
                ? $"{table.Source}: column {name} {role}, and is not a component. If it is one, give --keep {Naming.Typed(name)}."
                : $"{table.Source}: columns {string.Join(" and ", names)} {role}, and are not components. If they are, give --keep {Naming.Typed(string.Join(',', names))}."
        );
    }

    private sealed record Label(int[] Columns, RowLabels Rows);
}
