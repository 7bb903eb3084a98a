using System.CommandLine;
using SparseSimplex.Cli.Screen;

namespace SparseSimplex.Cli.Commands;

internal static class PortfolioCommand
{
    public static Command Create(HostFlags shared, Terminal terminal)
    {
        var prices = Flags.File("PRICES", "A table with a column of prices per asset.", optional: true);
        var returns = Flags.Switch("--returns", "The table holds returns, not prices.");
        var logReturns = Flags.Switch("--log-returns", "Take logarithmic returns from the prices.");
        var track = Flags.Text("--track", "COL", "Follow this column's returns as closely as possible.");
        var tau = Flags.Number("--tau", "T", "Minimise the risk minus T times the mean return. By default 0.", 0);
        var minReturn = Flags.Number("--min-return", "R", "The least mean return, such as 0.002.");
        var frontier = Flags.Count("--frontier", "N", "Trace N points of the efficient frontier.", 2, 100_000);
        var shrink = Flags.Switch("--shrink", "Shrink the covariance towards the identity, as Ledoit and Wolf do.");
        var walk = Flags.Count(
            "--walk-forward",
            "STEP",
            "With --train N: refit every STEP periods on the last N, and report how that fares."
        );
        var covariance = Flags.Text("--covariance", "F", "In place of PRICES: a covariance matrix.");
        var mean = Flags.Text("--mean", "F", "With --covariance: the mean returns.");
        var maxSharpe = Flags.Switch("--max-sharpe", "Seek the greatest Sharpe ratio, in place of the least risk.");
        var riskFree = Flags.Number("--risk-free", "R", "The risk-free rate. By default 0.");
        var maxVolatility = Flags.Number("--max-volatility", "V", "Seek the highest return within this volatility.", 0);
        var risk = Flags.Choice(
            "--risk",
            "What counts as risk. By default the variance.",
            ("variance", PortfolioRisk.Variance),
            ("semivariance", PortfolioRisk.Semivariance),
            ("cvar", PortfolioRisk.Cvar)
        );
        var confidence = Flags.Number(
            "--confidence",
            "C",
            "CVaR is the mean of the worst 1 − C of the losses. By default 0.95."
        );
        var annual = Flags.Switch(
            "--annual",
            "The rates and the volatility in these options are yearly, not per period."
        );
        var periods = Flags.Number("--periods-per-year", "N", "The periods in a year. By default the dates show it.");
        var holdings = Flags.Text(
            "--holdings",
            "F",
            "Today's weights or values, by asset. The result lists the trades."
        );
        var maxTurnover = Flags.Number("--max-turnover", "T", "A limit on half the summed change of the weights.");
        var cost = Flags.Number("--cost", "C", "Pay C for each unit bought or sold, such as 0.001.");
        var drift = Flags.Switch("--drift", "Let the weights move with the prices between fits.");
        var flags = new JobFlags(shared, terminal, takesPairwise: true);
        flags.Train.Description = "Fit on the first N returns, and score on the rest.";
        var command = new GroupedCommand("portfolio", "Choose a portfolio without short positions.") { prices };
        command.AddUnder("Goal", maxSharpe, riskFree, maxVolatility, minReturn, tau, track, frontier, annual, periods);
        command.AddUnder("Risk", risk, confidence, shrink);
        command.AddUnder("Rebalancing", holdings, maxTurnover);
        command.AddUnder("Testing out of sample", flags.Train, walk, cost, drift);
        command.AddUnder("Other data", returns, logReturns, covariance, mean);
        flags.AddTo(command, flags.Train);
        command.SetAction(parsed => flags.Run(parsed, Request(parsed)));
        return command;

        PortfolioRequest Request(ParseResult parsed) =>
            new()
            {
                Prices = shared.Data(parsed.GetValue(prices)),
                Returns = parsed.GetValue(returns),
                LogReturns = parsed.GetValue(logReturns),
                Track = parsed.GetValue(track),
                Tau = parsed.GetValue(tau),
                MinReturn = parsed.GetValue(minReturn),
                MaxSharpe = parsed.GetValue(maxSharpe),
                RiskFree = parsed.GetValue(riskFree),
                MaxVolatility = parsed.GetValue(maxVolatility),
                Risk = parsed.GetValue(risk)?.Value ?? PortfolioRisk.Variance,
                Confidence = parsed.GetValue(confidence),
                Annual = parsed.GetValue(annual),
                PeriodsPerYear = parsed.GetValue(periods),
                Holdings = shared.Data(parsed.GetValue(holdings)),
                MaxTurnover = parsed.GetValue(maxTurnover),
                Cost = parsed.GetValue(cost),
                Drift = parsed.GetValue(drift),
                Frontier = parsed.GetValue(frontier),
                Shrink = parsed.GetValue(shrink),
                WalkForward = parsed.GetValue(walk),
                Covariance = shared.Data(parsed.GetValue(covariance)),
                Mean = shared.Data(parsed.GetValue(mean)),
            };
    }
}
