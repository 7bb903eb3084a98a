using SparseSimplex.Files;
using SparseSimplex.Files.Formats;
using SparseSimplex.Files.Tables;
using SparseSimplex.Numerics.Measurements;

namespace SparseSimplex.Jobs.Tomography;

internal enum MeasurementKind
{
    Counts,
    Expectations,
    Projectors,
}

/// <summary>What a lab measured.</summary>
/// <param name="Kind">What the words and values are.</param>
/// <param name="Words">The bases, Pauli words or projectors.</param>
/// <param name="Values">A value for each word; for a basis, the counts of all its outcomes.</param>
internal sealed record MeasurementFile(MeasurementKind Kind, string[] Words, double[] Values)
{
    private const double LargestValue = 1e100;

    private static readonly string[] CountNames = ["count", "counts"];
    private static readonly string[] FrequencyNames = ["frequency", "probability"];

    /// <summary>
    /// Whether some counts are below zero, as the correction of readout errors or of background leaves them.
    /// </summary>
    public bool HasNegativeCounts => Kind != MeasurementKind.Expectations && Vectors.IndexOfNegative(Values) >= 0;

    public int Qubits => Words[0].Length;

    /// <summary>For expectations: the shots behind each, if the user said.</summary>
    public int? Shots { get; private init; }

    public static MeasurementFile Read(DataSource source, bool reverseBits, ReadOptions options)
    {
        if (source.Path is { } path)
        {
            return ReadFile(path, reverseBits, options);
        }

        if (source.Counts is { } counts)
        {
            return FromCounts(source.Name, counts, reverseBits, options);
        }

        var table = source.ToTable();
        if (table is { Labels: null, IsArray: false, Header: not null })
        {
            return FromColumns(table, source.Name, reverseBits, options);
        }

        if (table.Labels is not { } labels)
        {
            throw new InvalidInputException(
                $"{source} must be a file, counts by basis and outcome, or values that are named by Pauli words or projectors."
            );
        }

        RefuseReversal(reverseBits, source.Name);
        bool isPauli = CountTally.Compact(labels.Text(0)).All(MeasurementFactory.PauliLetters.Contains);
        var kind = isPauli ? MeasurementKind.Expectations : MeasurementKind.Projectors;
        return ReadWords(table, kind, wordColumn: null, valueColumn: 0, options);
    }

    private static MeasurementFile FromCounts(
        string source,
        IEnumerable<(string Basis, string Outcome, double Count)> counts,
        bool reverseBits,
        ReadOptions options
    )
    {
        var tally = new CountTally(source, reverseBits);
        foreach (var (basis, outcome, count) in counts)
        {
            string Place() => $"{source}, basis {basis}, outcome {outcome}";
            if (basis is null || outcome is null || Math.Abs(count) is not < LargestValue)
            {
                throw new InvalidInputException($"{Place()}: each entry needs a basis, an outcome and a finite count.");
            }

            tally.Add(basis, outcome, count, Place);
        }

        return tally.ToFile(options);
    }

    private static void RefuseReversal(bool reverseBits, string source)
    {
        if (reverseBits)
        {
            throw new InvalidInputException($"--reverse-bits applies to counts of outcomes, and {source} has none.");
        }
    }

    private static MeasurementFile ReadFile(string path, bool reverseBits, ReadOptions options)
    {
        using var input = Input.Open(path);
        path = input.Source;
        if (input.Format == Format.Text && JsonCounts.StartsWithObject(input.Stream))
        {
            input.RequireWhole();
            return JsonCounts.Read(input.Stream, path, reverseBits, options);
        }

        var table = TableReader.Read(input, options, search => search with { CountColumns = CountNames });
        return FromColumns(table, path, reverseBits, options);
    }

    private static MeasurementFile FromColumns(Table table, string path, bool reverseBits, ReadOptions options)
    {
        int Column(params string[] names) => names.Select(table.IndexOf).FirstOrDefault(column => column >= 0, -1);
        int basis = Column("basis");
        int outcome = Column("outcome", "bitstring");
        int count = Column([.. CountNames, .. FrequencyNames]);
        int pauli = Column("pauli");
        int expectation = Column("expectation");
        int projector = Column("projector");
        if (basis >= 0 && outcome >= 0 && count >= 0)
        {
            var tally = new CountTally(path, reverseBits);
            for (int row = 0; row < table.Rows; row++)
            {
                tally.Add(table.Text(row, basis), table.Text(row, outcome), Number(table, row, count, options), () =>
                    $"{path}, row {table.Line(row)}"
                );
            }

            return tally.ToFile(options);
        }

        RefuseReversal(reverseBits, path);

        if (pauli >= 0 && expectation >= 0)
        {
            return ReadWords(table, MeasurementKind.Expectations, pauli, expectation, options);
        }

        if (projector < 0 || count < 0)
        {
            throw new InvalidInputException(
                $"{path} needs the header basis,outcome,count or pauli,expectation or projector,count, or JSON counts. Its columns are {Naming.List(table.Header ?? ["unnamed"])}."
            );
        }

        return ReadWords(table, MeasurementKind.Projectors, projector, count, options);
    }

    /// <summary>
    /// The same data, known to come from so many shots for each basis, word or projector. Frequencies become counts.
    /// </summary>
    public MeasurementFile WithShots(int shots, string path)
    {
        if (Kind == MeasurementKind.Expectations)
        {
            return this with { Shots = shots };
        }

        if (Values.Max() <= MatrixProblem.LargestFrequency)
        {
            return this with { Values = Array.ConvertAll(Values, frequency => Counted(frequency, shots)) };
        }

        bool agrees =
            Kind == MeasurementKind.Counts && Values.Chunk(1 << Qubits).All(basis => Math.Round(basis.Sum()) == shots);
        if (
            !agrees
            && Kind == MeasurementKind.Counts
            && Values.Chunk(1 << Qubits).All(basis => Math.Abs(basis.Sum() - 100) <= Math.Sqrt(basis.Length))
        )
        {
            // Percentages that were rounded to whole numbers look like the counts of 100 shots.
            return this with { Values = Array.ConvertAll(Values, percentage => Counted(percentage / 100, shots)) };
        }

        if (!agrees)
        {
            throw new InvalidInputException(
                $"--shots {shots} is for frequencies or expectations, but {path} holds counts, which give other numbers of shots. Leave it out."
            );
        }

        return this;
    }

    // The product may fall just short of the whole count that the frequency came from.
    private static double Counted(double frequency, int shots) => Math.Round(frequency * shots, 6);

    private static MeasurementFile ReadWords(
        Table table,
        MeasurementKind kind,
        int? wordColumn,
        int valueColumn,
        ReadOptions options
    )
    {
        var words = new string[table.Rows];
        var values = new double[table.Rows];
        for (int row = 0; row < table.Rows; row++)
        {
            // Without a column of their own, the words are the rows' labels.
            words[row] = CountTally.Compact(
                wordColumn is { } column ? table.Text(row, column) : table.Labels!.Text(row)
            );
            if (
                PauliWord.Fault(
                    words[row],
                    words[0].Length,
                    kind == MeasurementKind.Expectations
                        ? MeasurementFactory.PauliLetters
                        : MeasurementFactory.ProjectorLetters
                ) is
                { } fault
            )
            {
                throw new InvalidInputException($"{table.Place(row, wordColumn ?? valueColumn)}: {fault}.");
            }

            values[row] = Number(table, row, valueColumn, options);
        }

        // Noise or the correction of readout errors can take an expectation a little past one.
        if (
            kind == MeasurementKind.Expectations
            && Array.FindIndex(values, value => Math.Abs(value) > 1.5) is >= 0 and var large
        )
        {
            options.Note(
                FormattableString.Invariant(
                    $"{table.Place(large, valueColumn)}: no state has an expectation of {values[large]}. The file should hold bare expectations, between −1 and 1."
                )
            );
        }

        if (kind == MeasurementKind.Projectors && values.Sum() <= 0)
        {
            throw new InvalidInputException($"{table.Source}: no count is above zero, or their sum is not.");
        }

        return new MeasurementFile(kind, words, values);
    }

    private static double Number(Table table, int row, int column, ReadOptions options)
    {
        double value = table.Column(column)[row];
        bool isCode = options.Codes.IsUsual(value) || options.Codes.IsGiven(value);
        if (Math.Abs(value) < LargestValue && !isCode)
        {
            return value;
        }

        throw new InvalidInputException(
            $"{table.Place(row, column)}: '{table.Text(row, column)}' {(isCode ? "marks a gap" : "is not a finite number")}. Correct it, or delete the row."
        );
    }
}
