using System.Numerics;
using Pgf.Numerics;
using Pgf.Numerics.Summation;

namespace Pgf.Tests.Numerics;

public class FourierTransformTests
{
    [Theory]
    [InlineData(1, 1)]
    [InlineData(16, 5)]
    [InlineData(90, 90)]
    [InlineData(134, 134)]
    public void A_geometric_sequence_has_the_geometric_sum_for_its_transform(int length, int count)
    {
        var budget = new Budget(Limits.Default);
        var field = new BallField(128, budget);
        var ratio = field.FromComplex(new Complex(0.75, -0.5));
        var transform = new FourierTransform<Ball>(field, length, budget).Of([.. Enumerable.Range(0, count).Select(n => field.Pow(ratio, n))]);
        Assert.Equal(length, transform.Length);
        foreach (var (j, sum) in transform.Index())
        {
            var step = ratio * field.RootOfUnity(j, length);
            Assert.True((sum - ((field.One - field.Pow(step, count)) / (field.One - step))).ContainsZero && sum.Log2Radius < -100);
        }
    }
}
