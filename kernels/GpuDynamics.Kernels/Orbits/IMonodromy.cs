namespace GpuDynamics.Kernels;

/// <summary>The Jacobian M of one round of a cycle, at the point where <see cref="GoRound"/> last began.</summary>
internal interface IMonodromy
{
    /// <summary>The steps in a round: the candidate's period, or a multiple of it.</summary>
    Lane Steps { get; }

    /// <summary>Whether its solutions are exact but for rounding.</summary>
    bool SolvesExactly { get; }

    /// <summary>The sum of the diagonal, over the order of the matrix. It is at most the spectral radius.</summary>
    Lane MeanMultiplier { get; }

    /// <summary>The sum of the magnitudes of the elements.</summary>
    Lane Norm { get; }

    /// <summary>The image of a point after a round; the peak of each state on the way; and how far an error in each grows on the way.</summary>
    (Lane[] Image, Lane[] Peak, Lane[] Gain) GoRound(Lane[] from);

    /// <summary>Solves (M − I)d = −r. From here on M and its vectors are in units of the scales, whose reciprocals are the weights.</summary>
    Lane[] Correction(Lane[] residual, Lane[] scales, Lane[] weights);

    Lane[] Times(Lane[] vector);

    /// <summary>The logarithm of the largest modulus of a multiplier. It spoils M.</summary>
    Lane LogSpectralRadius();
}
