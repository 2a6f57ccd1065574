using Depo.Domain;

namespace Depo.Route;

/// <summary>
/// Something that must be true of one delivery before it leaves. Conditions are asked in the order of their registration, and the
/// first obstacle is the reason shown.
/// </summary>
internal interface IDeliveryCondition
{
    /// <summary>The reason code of every obstacle that it finds, final ones aside.</summary>
    string Code { get; }

    /// <summary>
    /// Whether <see cref="SetAsideWatch"/> asks again on its timer. If not, whatever ends the obstacle must call
    /// <see cref="DeliveryConditions.ChangeAsync"/>.
    /// </summary>
    bool IsWatched { get; }

    bool ConcernsCancelMessages => false;

    /// <summary>It is asked about every delivery, so it should read the store only for those that it concerns. It changes nothing.</summary>
    ValueTask<Obstacle?> FindObstacleAsync(Delivery delivery, CancellationToken cancellation);
}
