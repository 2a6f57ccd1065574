namespace Depo.Formats.Dcc;

[FindingKinds]
internal static class DccFindings
{
    public static readonly FindingKind BadEnvelope = new(
        "dcc-envelope-malformed", "found '{0}' in the .ENV file; expected {1}", "в файле .ENV указано «{0}»; ожидается {1}");

    public static readonly FindingKind EnvelopeDisagrees = new(
        "dcc-envelope-disagrees", "the envelope says '{0}', but the message says '{1}'", "в конверте указано «{0}», а в сообщении — «{1}»");

    public static readonly FindingKind WrongAddress = new(
        "dcc-wrong-address", "found the address '{0}'; expected '{1}'", "указан адрес «{0}»; ожидается «{1}»");

    public static readonly FindingKind NotSendersAccount = new(
        "dcc-account-not-senders",
        "found account {0}, which is not among the accounts of the sender {1}",
        "счёт {0} не входит в число счетов отправителя {1}");

    public static readonly FindingKind LongOrderNumber = new(
        "dcc-order-number-long",
        "without field 20P, DCC takes '{0}' as the order's number, which is longer than {1} characters",
        "без поля 20P номером поручения станет «{0}», что длиннее {1} символов");

    public static readonly FindingKind BarInText = new(
        "dcc-bar-in-text",
        "found '{0}'; in this field '|' marks a keyword, so text may not hold it",
        "указано «{0}»; в этом поле знак «|» обозначает ключевое слово, поэтому в тексте он недопустим");

    public static readonly FindingKind NotInRoubles = new(
        "dcc-not-in-roubles",
        "found {0}; a transfer against payment at NDC settles in roubles, RUB or RUR",
        "указано {0}; поставка против платежа в НДЦ рассчитывается в рублях: RUB или RUR");

    public static readonly FindingKind UnreadTerm = new(
        "dcc-term-unread",
        "found {0}, which this message should not have and which may state a term of the settlement",
        "поле {0} в этом сообщении не предусмотрено и может содержать условие расчётов");

    public static readonly FindingKind WrongFileLength = new(
        "dcc-file-length",
        "the file is said to have {0} bytes, but this message holds {1}",
        "указана длина файла {0} байт, а в сообщении их {1}");
}
