namespace Depo.Formats;

/// <summary>What can be wrong with amending, holding or scheduling an instruction.</summary>
[FindingKinds]
public static class AmendmentFindings
{
    public static readonly FindingKind NotADateOrTime = new(
        "not-a-date-or-time",
        "found {0}; expected a date such as 2031-03-05, or a time with its zone such as 2031-03-05T10:00+03:00",
        "указано {0}; ожидается дата вида 2031-03-05 или время с часовым поясом вида 2031-03-05T10:00+03:00");

    public static readonly FindingKind SentAfterSettlementDate = new(
        "sent-after-settlement-date",
        "it would leave on {0}, after its settlement date {1}",
        "поручение уйдёт {0}, позже даты расчётов {1}");

    public static readonly FindingKind AmendsAndReplaces = new(
        "amends-and-replaces",
        "give either amends, for a live instruction, or replaces, for one that has ended",
        "укажите либо amends для действующего поручения, либо replaces для завершённого");

    public static readonly FindingKind NotLive = new(
        "not-live",
        "'{0}' is already {1}, so it cannot be amended; name it in replaces to send a correction",
        "«{0}» уже в статусе {1}, изменить его нельзя; чтобы отправить исправление, укажите его в replaces");

    public static readonly FindingKind AlreadyMoved = new(
        "already-moved",
        "'{0}' has settled, wholly or in part, so nothing can take its place",
        "«{0}» исполнено полностью или частично, заменить его нельзя");

    public static readonly FindingKind ReplacesMoved = new(
        "replaces-moved",
        "the depository has confirmed a movement under '{0}'; see that this does not move it again",
        "депозитарий подтвердил движение по «{0}»; проверьте, что это поручение его не повторит");

    public static readonly FindingKind OriginalNotEnded = new(
        "original-not-ended",
        "it amends '{0}', which has not surely ended with nothing moved; record that outcome first",
        "поручение изменяет «{0}», отмена которого не подтверждена; сначала внесите его итог");

    public static readonly FindingKind AlreadyLeft = new(
        "already-left",
        "'{0}' has left, or may have, so it can be neither held nor released",
        "«{0}» уже отправлено или могло быть отправлено; задержать или отпустить его нельзя");

    public static readonly FindingKind AwaitsOriginal = new(
        "amendment-waits",
        "'{0}' amends '{1}', which has not been submitted, and waits for it; resolving this break refuses the amendment",
        "«{0}» изменяет «{1}», которое не подавалось, и ждёт его; если закрыть это расхождение, изменение будет отклонено");

    public static readonly FindingKind SuccessorNotHeld = new(
        "successor-not-held",
        "'{0}' takes the place of '{1}', and this request has not held it; hold that one",
        "«{0}» заменяет «{1}» и этим запросом не задержано; задержите его отдельно");

    public static readonly FindingKind NotHeld = new(
        "not-held",
        "nobody has held '{0}', so there is nothing to release; its reason says what it waits for",
        "«{0}» никто не задерживал, отпускать нечего; чего оно ожидает, сказано в причине");

    public static readonly FindingKind UnknownSequence = new(
        "unknown-sequence",
        "no state has had the sequence {0}, and the latest is {1}; read the state again",
        "состояния с номером {0} не было, последний номер — {1}; прочитайте состояние заново");

    public static readonly FindingKind HeldSince = new(
        "held-since",
        "{0} has held it since you looked; read why first",
        "после просмотра поручение задержал пользователь {0}; сначала прочтите причину");
}
