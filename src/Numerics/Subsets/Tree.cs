using SparseSimplex.Numerics.Algebra;

namespace SparseSimplex.Numerics.Subsets;

/// <summary>
/// The open branches, explored in rounds. Each round deals those of lowest bound to the lanes, lets each lane do a
/// fixed amount of work, and takes back what is left. So the bound rises steadily, and neither clock nor threads
/// matter.
/// </summary>
internal sealed class Tree : IDisposable
{
    private const int MostLanes = 8;

    /// <summary>A lane is added after each so many nodes, since its solvers start cold.</summary>
    private const int NodesPerLane = 500;

    /// <summary>Past so many open branches the lanes keep their own, which makes the search depth first.</summary>
    private const int MostPooled = 200_000;

    private const int FirstQuota = 32;

    /// <summary>A lane is dealt a branch for each so many nodes of its quota.</summary>
    private const int NodesPerBranch = 8;

    private readonly PriorityQueue<Branch, double> pool = new();
    private readonly List<Lane> lanes = [];
    private readonly Func<Lane> makeLane;
    private readonly ThreadTeam team;
    private readonly long mostQuota;

    /// <param name="bound">What is known of the root.</param>
    /// <param name="makeLane">Makes a lane.</param>
    /// <param name="team">The threads.</param>
    /// <param name="mostQuota">The most nodes for one lane in one round.</param>
    public Tree(double bound, Func<Lane> makeLane, ThreadTeam team, long mostQuota)
    {
        this.makeLane = makeLane;
        this.team = team;
        this.mostQuota = mostQuota;
        pool.Enqueue(Branch.Root(bound), bound);
    }

    public Incumbent Best { get; set; } = Incumbent.None;

    /// <summary>The number of nodes explored.</summary>
    public long Work => lanes.Sum(lane => lane.Work);

    public bool IsOpen => LowestOpen < Best.Cutoff;

    /// <summary>No weights within the limits have a lower risk, but for the solvers' rounding.</summary>
    public double Bound => lanes.Select(lane => lane.Unsettled).Append(LowestOpen).Append(Best.Cutoff).Min();

    private double LowestOpen =>
        lanes
            .SelectMany(lane => lane.Waiting)
            .Select(branch => branch.Bound)
            .Append(pool.TryPeek(out _, out double lowest) ? lowest : double.PositiveInfinity)
            .Min();

    /// <summary>Explores until so many nodes have been in all, or none is open.</summary>
    public void Run(long nodes, Action progress, CancellationToken cancellation)
    {
        while (IsOpen && Work < nodes && !cancellation.IsCancellationRequested)
        {
            if (lanes.Count < MostLanes && Work >= lanes.Count * Math.Min(NodesPerLane, mostQuota))
            {
                lanes.Add(makeLane());
            }

            long usual = Math.Min(Math.Max(Work / (2 * lanes.Count), FirstQuota), mostQuota);
            long quota = Math.Min(usual, 1 + ((nodes - Work - 1) / lanes.Count));
            Deal(1 + (quota / NodesPerBranch));
            team.For(lanes.Count, i => lanes[i].Run(quota, cancellation));
            Collect();
            progress();
        }
    }

    public void Dispose() => lanes.ForEach(lane => lane.Dispose());

    private void Deal(long each)
    {
        var takers = lanes.FindAll(lane => lane.Waiting.Count == 0);
        List<Branch> dealt = [];
        while (
            dealt.Count < each * takers.Count
            && pool.TryDequeue(out var branch, out double bound)
            && bound < Best.Cutoff
        )
        {
            dealt.Add(branch);
        }

        // The lowest bounds come to lie on top.
        for (int i = dealt.Count - 1; i >= 0; i--)
        {
            takers[i % takers.Count].Waiting.Push(dealt[i]);
        }

        lanes.ForEach(lane => lane.Best = Best);
    }

    private void Collect()
    {
        lanes.ForEach(lane => Best = Best.Or(lane.Best));
        foreach (var lane in lanes)
        {
            // Until there are weights to beat, a lane stays with its dive.
            while (pool.Count < MostPooled && Best.Weights is not null && lane.Waiting.TryPop(out var branch))
            {
                pool.Enqueue(branch, branch.Bound);
            }
        }
    }
}
