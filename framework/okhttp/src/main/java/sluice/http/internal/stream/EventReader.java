package sluice.http.internal.stream;

import java.io.IOException;
import java.math.BigInteger;
import java.time.Duration;
import okio.Buffer;
import okio.ByteString;
import okio.Source;
import org.jspecify.annotations.Nullable;
import sluice.live.internal.Line;

/**
 * Reads an event stream as the HTML standard says, but reports what is not UTF-8 instead of replacing it. okhttp-sse
 * has no limit on an event's size, knows neither a byte-order mark nor a lone CR, and drops an id without data. One
 * thread.
 */
public final class EventReader {
    private static final ByteString MARK = ByteString.decodeHex("efbbbf");
    private static final ByteString LINE_ENDS = ByteString.encodeUtf8("\r\n");
    private static final int LONGEST_ID = 4096;
    private static final int LONGEST_LINE = Inflow.LONGEST_MESSAGE + "data: ".length();

    /** As good as never, and still a time that a scheduler can count in nanoseconds. */
    private static final BigInteger LONGEST_WAIT =
            BigInteger.valueOf(Duration.ofDays(36_500).toMillis());

    /** Takes each event that the standard dispatches. */
    public interface Listener {
        /** The data is null if it is over the limit. */
        void event(String name, @Nullable ByteString data);
    }

    private final Line<?> feed;
    private final Inflow<?> inflow;
    private final Listener listener;
    private final Buffer arrived = new Buffer();
    private final Buffer line = new Buffer();
    private final Buffer data = new Buffer();
    private String name = "";
    private @Nullable String id;
    private boolean atStart = true;
    private boolean afterCr;
    private boolean lineIsCut;
    private boolean dataIsCut;

    public EventReader(Line<?> feed, Inflow<?> inflow, Listener listener) {
        this.feed = feed;
        this.inflow = inflow;
        this.listener = listener;
    }

    /** Returns at the end of the stream. An event that is unfinished then does not count, nor does its id. */
    public void readAll(Source source) throws IOException {
        while (source.read(arrived, 65_536) >= 0) {
            feed.alive();
            while (arrived.size() > 0) {
                takeLine();
            }
        }
    }

    private void takeLine() throws IOException {
        long end = arrived.indexOfElement(LINE_ENDS);
        long length = end < 0 ? arrived.size() : end;
        long kept = Math.min(length, LONGEST_LINE - line.size());
        line.write(arrived, kept);
        arrived.skip(length - kept);
        lineIsCut |= kept < length;
        afterCr &= length == 0;
        if (end >= 0) {
            boolean isCr = arrived.readByte() == '\r';
            if (isCr || !afterCr) {
                endLine();
            }
            afterCr = isCr;
        }
    }

    private void endLine() throws IOException {
        if (atStart && line.rangeEquals(0, MARK)) {
            line.skip(MARK.size());
        }
        atStart = false;
        if (line.size() == 0) {
            endEvent();
            return;
        }
        long colon = line.indexOf((byte) ':');
        String field = line.readUtf8(colon < 0 ? line.size() : colon);
        line.skip(colon < 0 ? 0 : line.size() > 1 && line.getByte(1) == ' ' ? 2 : 1);
        switch (field) {
            case "data" -> addData();
            case "event" -> name = line.readUtf8();
            case "id" -> takeId(line.readByteString());
            case "retry" -> takeRetry(line.readUtf8());
            default -> {} // A comment, or a field that the standard says to ignore.
        }
        line.clear();
        lineIsCut = false;
    }

    private void addData() throws IOException {
        dataIsCut |= lineIsCut || data.size() + line.size() > Inflow.LONGEST_MESSAGE;
        if (dataIsCut) {
            data.clear();
        } else {
            data.writeAll(line.writeByte('\n'));
        }
    }

    private void takeId(ByteString value) {
        if (value.indexOf(new byte[] {0}) >= 0) {
            return;
        }
        if (value.size() > LONGEST_ID) {
            inflow.skip("An event's id is larger than the limit of " + LONGEST_ID + " bytes");
        } else {
            id = value.utf8();
        }
    }

    private void takeRetry(String millis) {
        if (!millis.isEmpty() && millis.chars().allMatch(digit -> digit >= '0' && digit <= '9')) {
            String digits = millis.replaceFirst("^0++(?!$)", "");
            feed.waitAtLeast(Duration.ofMillis(new BigInteger(digits.substring(0, Math.min(digits.length(), 20)))
                    .min(LONGEST_WAIT)
                    .longValue()));
        }
    }

    private void endEvent() throws IOException {
        if (dataIsCut || data.size() > 0) {
            listener.event(name.isEmpty() ? "message" : name, dataIsCut ? null : data.readByteString(data.size() - 1));
        }
        if (id != null) {
            feed.resumeFrom(id);
        }
        data.clear();
        dataIsCut = false;
        name = "";
        id = null;
    }
}
