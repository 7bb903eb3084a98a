using System.Numerics;
using System.Runtime.InteropServices;
using System.Text.Json;
using SparseSimplex.Files.Charts;
using SparseSimplex.Files.Output;
using SparseSimplex.Jobs.Results;
using SparseSimplex.Jobs.Tomography;

namespace SparseSimplex.Serving;

/// <summary>
/// A finished call's result. The caller gets its figures at once, and asks for its text, picture or file later.
/// </summary>
/// <param name="Result">The result.</param>
/// <param name="Set">The same, for a job.</param>
internal sealed record Answer(HostResult Result, ResultSet? Set)
{
    /// <summary>Writes the fields that the tool prints, and lists the arrays, whose numbers it adds.</summary>
    public void Write(Utf8JsonWriter json, List<ReadOnlyMemory<double>> numbers)
    {
        if (Set is null)
        {
            using var text = new MemoryStream();
            Result.WriteJson(text);
            json.WritePropertyName("fields");
            json.WriteRawValue(text.ToArray());
            return;
        }

        json.WriteObject("fields", () => new ResultJson(json, toFile: false) { OmitsAnswer = true }.Write(Set));
        json.WriteStrings("names", AreNumbered(Set.First.Names) ? [] : Set.First.Names);
        json.WriteStrings("ranking", Set.Ranking.Select(result => result.Estimator));
        json.WriteStrings("targets", Set.First.Outcome.Batch?.Rows.Labels ?? []);
        json.WriteObjects("arrays", Set.Results, result =>
        {
            foreach (var (name, shape, parts) in ArraysOf(result))
            {
                json.WriteNumbers(name, Array.ConvertAll(shape, length => (double)length));
                numbers.AddRange(parts);
            }
        });
    }

    /// <summary>One result of a comparison.</summary>
    public Answer Part(int place) => new(Set!.Results[place], new ResultSet([Set.Results[place]]));

    public string Picture() =>
        Chart.ToSvg([.. Set!.First.View.Plot(Set)]).ToString(System.Xml.Linq.SaveOptions.DisableFormatting);

    /// <summary>Whether the names are 1, 2 and so on, which the caller can make for itself.</summary>
    private static bool AreNumbered(IReadOnlyList<string> names) =>
        names
            .Index()
            .All(name => int.TryParse(name.Item, out int place) && place == name.Index + 1 && name.Item[0] > '0');

    private static IEnumerable<Block> ArraysOf(JobResult result)
    {
        int size = result.Names.Count;
        if (result is UnmixResult { Outcome.Batch.Image: { } image } scene)
        {
            var pixels = Enumerable
                .Range(0, image.Height)
                .SelectMany(row => Enumerable.Range(0, image.Width).Select(column => scene.WeightsAt(row, column)));
            yield return new("weights", [image.Height, image.Width, size], [Joined(pixels, result.Targets * size)]);
        }
        else if (result.Outcome.Batch is not null)
        {
            var targets = Enumerable.Range(0, (int)result.Targets).Select(target => result.WeightsOf(target));
            yield return new("weights", [(int)result.Targets, size], [Joined(targets, result.Targets * size)]);
        }
        else
        {
            yield return new("weights", [result.Weights.Length], [result.Weights]);
        }

        if (result is PortfolioResult { Frontier: { } frontier })
        {
            yield return new("frontier", [frontier.Count, size], frontier.Select(point => point.Weights));
        }

        if (result is TomographyResult state)
        {
            using var matrix = state.ToBlock();
            var rows = Enumerable.Range(0, matrix.Rows).Select(row => PartsOf(StateOutput.Row(matrix, row)));
            yield return new("state", [matrix.Rows, matrix.Rows, 2], rows);
        }
    }

    private static ReadOnlyMemory<double> PartsOf(Complex[] entries) =>
        MemoryMarshal.Cast<Complex, double>(entries).ToArray();

    private static double[] Joined(IEnumerable<ReadOnlyMemory<double>> rows, long length)
    {
        var all = new double[length];
        int filled = 0;
        foreach (var row in rows)
        {
            row.CopyTo(all.AsMemory(filled));
            filled += row.Length;
        }

        return all;
    }

    private sealed record Block(string Name, int[] Shape, IEnumerable<ReadOnlyMemory<double>> Parts);
}
