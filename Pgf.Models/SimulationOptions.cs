namespace Pgf.Models;

/// <summary>How to run a simulation. The same options and parameters always give the same intervals.</summary>
/// <param name="Seed">Chooses the random numbers.</param>
/// <param name="Length">The steps that are observed, after a tenth as many to warm up; null for the model's own default.</param>
public sealed record SimulationOptions(int Seed = SimulationOptions.DefaultSeed, long? Length = null)
{
    internal const int DefaultSeed = 1;
}
