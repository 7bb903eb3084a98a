using SparseSimplex.Fitting;
using SparseSimplex.Jobs.Results;

namespace SparseSimplex.Jobs.Batches;

/// <summary>One estimator's result over all targets, gathered as the blocks pass.</summary>
internal sealed class BatchTally(BatchJob job, bool keepsTargets)
{
    /// <summary>A map keeps every so many pixels, so that its longer side has at most this many.</summary>
    private const int LongestMapSide = 300;

    private const int MostFitNotes = 5;

    private readonly double[] sums = new double[job.Names.Length];
    private readonly List<(int Column, int Row, int Component, float Weight)> pixels = [];
    private readonly double[]? kept = keepsTargets ? RoomFor(job.Rows) : null;
    private double riskSum;
    private double? boundSum = 0;
    private double nonzeroSum;
    private double scoreSum;
    private double scored;

    public RowLayout Rows { get; } = job.Rows;

    /// <inheritdoc cref="Targets.Image"/>
    public ImageShape? Image { get; } = job.Targets.Image;

    /// <summary>How many targets have had their turn, with weights or without.</summary>
    public long Passed { get; set; }

    public long Fitted { get; private set; }

    /// <summary>How many targets have data, and yet no weights.</summary>
    public long Declined { get; set; }

    /// <summary>How many of the fitted targets stopped at a limit.</summary>
    public long Stopped { get; private set; }

    /// <summary>How many of the fitted targets have a risk far above their lowest.</summary>
    public long FarFromLowest { get; private set; }

    public double Objective => riskSum / Fitted;

    public double Gap { get; private set; }

    /// <summary>The mean of the targets' bounds, if each has one.</summary>
    public double? Bound => boundSum / Fitted;

    /// <summary>How many of the fitted targets are proved the best.</summary>
    public long Proved { get; private set; }

    public double MeanNonzero => nonzeroSum / Fitted;

    public double? Score => scored > 0 ? scoreSum / scored : null;

    public FitStatus Status { get; private set; } = FitStatus.Optimal;

    public TimeSpan Elapsed { get; set; }

    public HashSet<string> Notes { get; } = [];

    public Estimate MeanWeights => new(Array.ConvertAll(sums, sum => sum / Fitted), Status);

    public int MapStep =>
        Image is var (height, width, _) ? (Math.Max(height, width) + LongestMapSide - 1) / LongestMapSide : 1;

    /// <summary>Keeps the first few distinct notes of the fits, since each target may have its own.</summary>
    public void TakeNote(string note)
    {
        lock (Notes)
        {
            if (Notes.Count < MostFitNotes)
            {
                Notes.Add(note);
            }
        }
    }

    public void AddScore(double risk)
    {
        scoreSum += risk;
        scored++;
    }

    public void Add(long target, ReadOnlySpan<double> weights, Verdict verdict)
    {
        if (kept is not null)
        {
            weights.CopyTo(kept.AsSpan((int)target * weights.Length));
        }

        Fitted++;
        riskSum += verdict.Risk;
        boundSum += verdict.Bound;
        Proved += verdict.Proved ? 1 : 0;
        Gap = Math.Max(Gap, verdict.Gap);
        Stopped += verdict.Status == FitStatus.Limit ? 1 : 0;
        FarFromLowest += verdict.IsFarFromLowest ? 1 : 0;

        // The status of all is that of the worst.
        if (Status != FitStatus.Limit && verdict.Status != FitStatus.Optimal)
        {
            Status = verdict.Status;
        }

        var (row, column) = Image switch
        {
            (var height, _, true) => (target % height, target / height),
            (_, var width, false) => (target / width, target % width),
            null => (-1L, -1L),
        };
        int step = MapStep;
        for (int j = 0; j < weights.Length; j++)
        {
            if (weights[j] != 0)
            {
                sums[j] += weights[j];
                nonzeroSum++;
                if (row >= 0 && row % step == 0 && column % step == 0)
                {
                    pixels.Add(((int)(column / step), (int)(row / step), j, (float)weights[j]));
                }
            }
        }
    }

    public ReadOnlyMemory<double> WeightsOf(long target)
    {
        if (kept is null)
        {
            throw new InvalidOperationException(
                "The weights of each target were not kept. Leave KeepsTargets on, or name the file in Out."
            );
        }

        return kept.AsMemory((int)target * sums.Length, sums.Length);
    }

    /// <summary>A component's weights as cells[column, row], with NaN where there are no data.</summary>
    public double[,] Map(int component)
    {
        var (height, width, _) = Image!.Value;
        var cells = new double[(width + MapStep - 1) / MapStep, (height + MapStep - 1) / MapStep];
        for (int k = 0; k < cells.Length; k++)
        {
            cells[k % cells.GetLength(0), k / cells.GetLength(0)] = double.NaN;
        }

        foreach (var (column, row, own, weight) in pixels)
        {
            if (own == component)
            {
                cells[column, row] = weight;
            }
            else if (double.IsNaN(cells[column, row]))
            {
                cells[column, row] = 0;
            }
        }

        return cells;
    }

    private static double[] RoomFor(RowLayout rows)
    {
        if ((double)rows.Count * rows.Components.Length > Array.MaxLength)
        {
            throw new InvalidInputException(
                $"The weights of {rows.Count:N0} targets do not fit into one array. Turn KeepsTargets off, and name a file in --out."
            );
        }

        var room = GC.AllocateUninitializedArray<double>((int)rows.Count * rows.Components.Length);
        Array.Fill(room, double.NaN);
        return room;
    }
}
