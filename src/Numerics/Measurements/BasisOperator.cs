using System.Numerics;
using System.Runtime.CompilerServices;
using SparseSimplex.Numerics.Algebra;

namespace SparseSimplex.Numerics.Measurements;

/// <summary>
/// The outcome probabilities in some product bases. A basis measures the m Pauli words that agree with it on a subset
/// of the qubits, and its probabilities are their Walsh-Hadamard transform. So the cost follows the bases that were used.
/// </summary>
internal sealed unsafe class BasisOperator(int dimension, PauliWord[] bases, ILinearAlgebra algebra, ThreadTeam team, Picks? picks = null)
    : FastOperator(dimension, picks?.Count ?? checked(bases.Length * dimension), algebra)
{
    // The adjoint sums each part into a table of its own, so the parts must not depend on the number of threads.
    private int Parts => bases.Length * Dimension >= 1 << 17 && Dimension <= 1024 ? 4 : 1;

    // Picking outcomes as each basis is transformed spares writing all the others to memory.
    public override MeasurementOperator Restrict(ReadOnlySpan<int> indices, ReadOnlySpan<double> scales = default) =>
        picks is null ? new BasisOperator(Dimension, bases, Algebra, team, new Picks(bases.Length, Dimension, indices, scales)) : base.Restrict(indices, scales);

    protected override void Measure(ReadOnlyMatrixSpan<Complex> state, Span<double> values)
    {
        using var table = new Scratch((long)Dimension * Dimension);
        PauliDiagonals.Analyze(state, team, (flips, diagonal) =>
        {
            var row = table.Span.Slice(flips * Dimension, Dimension);
            row.Clear();
            AddSigned(diagonal, flips, row);
        });
        fixed (double* target = values)
        {
            nint address = (nint)target;
            team.For(Parts, part => Probabilities(table.Span, Range(part), (double*)address));
        }
    }

    protected override void Combine(ReadOnlySpan<double> values, MatrixSpan<Complex> result)
    {
        int size = Dimension * Dimension;
        using var tables = new Scratch((long)Parts * size);
        fixed (double* source = values)
        {
            nint address = (nint)source;
            team.For(Parts, part => Coefficients((double*)address, Range(part), tables.Span.Slice(part * size, size)));
        }

        PauliDiagonals.Synthesize(result, team, (flips, diagonal) =>
        {
            var row = tables.Span.Slice(flips * Dimension, Dimension);
            for (int part = 1; part < Parts; part++)
            {
                Vectors.AddScaled(1, tables.Span.Slice((part * size) + (flips * Dimension), Dimension), row);
            }

            AddSigned(row, flips, diagonal);
        });
    }

    private (int First, int End) Range(int part) => (part * bases.Length / Parts, (part + 1) * bases.Length / Parts);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddSigned(ReadOnlySpan<double> source, int flips, Span<double> target)
    {
        double share = 1.0 / Dimension;
        for (int phases = 0; phases < source.Length; phases++)
        {
            target[phases] += new PauliWord(flips, phases).Sign * share * source[phases];
        }
    }

    // A word's place in the table is its flips above its phases, so a subset's word is the basis's place under a doubled mask.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Probabilities(Span<double> table, (int First, int End) range, double* values)
    {
        nint size = Dimension;
        using var work = new Scratch(size);
        fixed (double* expectations = table, all = work.Span)
        {
            for (int b = range.First; b < range.End; b++)
            {
                if (picks?.IsUsed(b) == false)
                {
                    continue;
                }

                double* outcomes = picks is null ? values + (b * size) : all;
                nint place = (bases[b].Flips * size) + bases[b].Phases;
                for (nint subset = 0, mask = 0; subset < size; subset++, mask += size + 1)
                {
                    outcomes[subset] = expectations[place & mask];
                }

                WalshHadamard.Transform(new Span<double>(outcomes, Dimension));
                picks?.Take(b, work.Span, values);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Coefficients(double* values, (int First, int End) range, Span<double> table)
    {
        nint size = Dimension;
        using var work = new Scratch(size);
        table.Clear();
        fixed (double* coefficients = table, transformed = work.Span)
        {
            for (int b = range.First; b < range.End; b++)
            {
                if (picks is null)
                {
                    new Span<double>(values + (b * size), Dimension).CopyTo(work.Span);
                }
                else
                {
                    work.Span.Clear();
                    picks.Give(b, values, work.Span);
                }

                WalshHadamard.Transform(work.Span);
                nint place = (bases[b].Flips * size) + bases[b].Phases;
                for (nint subset = 0, mask = 0; subset < size; subset++, mask += size + 1)
                {
                    coefficients[place & mask] += transformed[subset];
                }
            }
        }
    }
}
