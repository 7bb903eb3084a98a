using System.Globalization;
using SparseSimplex.Numerics.Measurements;
using SparseSimplex.Tables;

namespace SparseSimplex.Tomography;

/// <summary>Collects counts by basis and outcome. An outcome that comes twice is added up, and one that never comes is zero.</summary>
internal sealed class CountTally(string source, bool reverseBits)
{
    private readonly Dictionary<string, double[]> bases = [];
    private int qubits;

    /// <summary>A word in capitals, without the spaces that separate registers.</summary>
    public static string Compact(string text) => text.Replace(" ", "", StringComparison.Ordinal).Replace("_", "", StringComparison.Ordinal).ToUpperInvariant();

    /// <summary>The counts of a basis, which start at zero.</summary>
    public double[] Open(string basis, Func<string> place)
    {
        basis = Compact(basis);
        if (!bases.TryGetValue(basis, out double[]? counts))
        {
            qubits = bases.Count == 0 ? basis.Length : qubits;
            string? fault = PauliWord.Fault(basis, qubits, MeasurementFactory.BasisLetters)
                ?? ((bases.Count + 1L) << qubits > MeasurementFactory.MostOutcomes ? $"the bases so far have more than the limit of {MeasurementFactory.MostOutcomes:N0} outcomes" : null);
            bases[basis] = counts = fault is null ? new double[1 << qubits] : throw new InvalidInputException($"{place()}: {fault}.");
        }

        return counts;
    }

    public void Add(string basis, string outcome, double count, Func<string> place)
    {
        double[] counts = Open(basis, place);

        // A spreadsheet drops the leading zeros of 0011, and Qiskit's raw results are hexadecimal.
        string bits = Compact(outcome);
        bool isHex = bits.StartsWith("0X", StringComparison.Ordinal);
        if (!uint.TryParse(isHex ? bits[2..] : bits, isHex ? NumberStyles.AllowHexSpecifier : NumberStyles.AllowBinarySpecifier, CultureInfo.InvariantCulture, out uint index)
            || index >= counts.Length || (!isHex && bits.Length > qubits))
        {
            throw new InvalidInputException($"{place()}: '{outcome}' is not an outcome of {qubits} bits.");
        }

        uint reversed = 0;
        for (int bit = 0; bit < qubits; bit++)
        {
            reversed = (reversed << 1) | ((index >> bit) & 1);
        }

        counts[reverseBits ? reversed : index] += count;
    }

    public MeasurementFile ToFile(Action<string> note)
    {
        var used = bases.ToLookup(basis => Vectors.Sum(basis.Value) > 0);
        if (!used.Contains(true))
        {
            throw new InvalidInputException($"{source} holds no shots.");
        }

        if (used.Contains(false))
        {
            note($"{source}: skipped for having no shots: basis {Naming.List(used[false].Select(basis => basis.Key))}.");
        }

        var values = new double[used[true].Count() << qubits];
        foreach (var (index, basis) in used[true].Index())
        {
            basis.Value.CopyTo(values, index << qubits);
        }

        return new MeasurementFile(MeasurementKind.Counts, [.. used[true].Select(basis => basis.Key)], values);
    }
}
