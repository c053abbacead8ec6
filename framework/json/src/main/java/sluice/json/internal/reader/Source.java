package sluice.json.internal.reader;

import java.io.IOException;
import java.io.Reader;
import java.nio.CharBuffer;
import org.jspecify.annotations.Nullable;

/**
 * The text that Gson reads. It keeps what Gson's errors do not tell: whether the stream or the document was at fault.
 */
public final class Source extends Reader {
    /** The size of Gson's buffer. A number that fills it is taken for malformed JSON. */
    public static final int UNREADABLE_DIGITS = 1024;

    private final Reader in;
    private final StringBuilder lookedAt = new StringBuilder();
    private @Nullable Boolean blank;
    private int passedOn;
    private char[] lastFilled = {};
    private @Nullable IOException failure;

    public Source(Reader in) {
        this.in = in;
    }

    public static boolean isPartOfNumber(int unit) {
        return (unit >= '0' && unit <= '9') || unit == '.' || unit == '-' || unit == '+' || unit == 'e' || unit == 'E';
    }

    /** Call it first before reading. */
    public boolean isBlank() throws IOException {
        if (blank == null) {
            blank = hasOnlyWhiteSpace();
        }
        return blank;
    }

    private boolean hasOnlyWhiteSpace() throws IOException {
        char[] one = new char[1];
        while (fill(one, 0, 1) > 0) {
            boolean isSpace = Character.isWhitespace(one[0]);
            if (!isSpace || lookedAt.length() < UNREADABLE_DIGITS) {
                lookedAt.append(one[0]);
            }
            if (!isSpace) {
                return false;
            }
        }
        return true;
    }

    @Override
    public int read(char[] buffer, int offset, int length) throws IOException {
        lastFilled = buffer;
        int held = Math.min(length, lookedAt.length() - passedOn);
        if (held == 0) {
            return fill(buffer, offset, length);
        }
        lookedAt.getChars(passedOn, passedOn + held, buffer, offset);
        passedOn += held;
        return held;
    }

    private int fill(char[] buffer, int offset, int length) throws IOException {
        try {
            return in.read(buffer, offset, length);
        } catch (IOException broken) {
            failure = broken;
            throw broken;
        }
    }

    public void rethrowOwnFailure() throws IOException {
        if (failure != null) {
            throw failure;
        }
    }

    public boolean stoppedAtLongNumber() {
        return lastFilled.length > 0 && CharBuffer.wrap(lastFilled).chars().allMatch(Source::isPartOfNumber);
    }

    @Override
    public void close() {}
}
