package sluice.form;

/** Makes what keyboards and input methods give for one sign the same. */
final class Keystrokes {
    private static final int LONGEST = 300;

    private Keystrokes() {}

    /** Returns a text with ASCII digits, spaces and signs. One that is too long for any value gives "". */
    static String plain(String text) {
        StringBuilder plain = new StringBuilder();
        text.codePoints()
                .limit(text.length() > LONGEST ? 0 : LONGEST)
                .filter(point -> Character.getType(point) != Character.FORMAT)
                .forEach(point -> plain.appendCodePoint(plain(point)));
        return plain.toString().strip();
    }

    /** Not by NFKC, which would read 2² as 22. */
    static int plain(int point) {
        if (Character.isDigit(point)) {
            return '0' + Character.digit(point, 10);
        }
        if (Character.isSpaceChar(point)) {
            return ' ';
        }
        return switch (point) {
            case '−', '‐', '‑', '–', 'ー' -> '-';
            case '’', '‘', 'ʼ' -> '\'';
            case '。' -> '.';
            case '、', '،' -> ',';
            case '￥' -> '¥';
            case '￡' -> '£';
            case '￦' -> '₩';
            default -> point >= '！' && point <= '～' ? point - '！' + '!' : point;
        };
    }
}
