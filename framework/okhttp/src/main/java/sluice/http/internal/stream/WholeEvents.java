package sluice.http.internal.stream;

import java.io.IOException;
import java.time.Duration;
import okio.Buffer;
import okio.ByteString;
import okio.ForwardingSource;
import org.jspecify.annotations.Nullable;
import sluice.live.internal.Line;

/**
 * Passes on an event stream one whole event at a time, with LF as the end of each line, and keeps its ids and retry
 * times. okhttp-sse has no limit on an event's size, knows neither a byte-order mark nor a lone CR, and drops an id
 * without data.
 */
public final class WholeEvents extends ForwardingSource {
    private static final ByteString MARK = ByteString.decodeHex("efbbbf");
    private static final ByteString LINE_ENDS = ByteString.encodeUtf8("\r\n");
    private static final ByteString ID = ByteString.encodeUtf8("id");
    private static final ByteString RETRY = ByteString.encodeUtf8("retry");
    private static final int LONGEST_ID = 4096;

    private final Line<?> feed;
    private final Runnable onTooLong;
    private final Buffer arrived = new Buffer();
    private final Buffer line = new Buffer();
    private final Buffer event = new Buffer();
    private final Buffer whole = new Buffer();
    private @Nullable String id;
    private boolean ended;
    private boolean atStart = true;
    private boolean afterCr;
    private boolean droppingLine;
    private boolean droppingEvent;

    public WholeEvents(okio.Source source, Line<?> feed, Runnable onTooLong) {
        super(source);
        this.feed = feed;
        this.onTooLong = onTooLong;
    }

    @Override
    public long read(Buffer sink, long count) throws IOException {
        while (whole.size() == 0) {
            if (ended && id != null) { // The reader asks for more only when it has handed that event on.
                feed.resumeFrom(id);
                id = null;
            }
            ended = false;
            if (arrived.size() > 0 && !atStart) {
                takeLine();
            } else if (!readMore()) {
                return -1;
            }
        }
        return whole.read(sink, count);
    }

    private boolean readMore() throws IOException {
        if (super.read(arrived, 65_536) < 0) {
            return false;
        }
        feed.alive();
        if (atStart && arrived.rangeEquals(0, MARK)) {
            arrived.skip(MARK.size());
            atStart = false;
        }
        atStart = atStart && arrived.size() < MARK.size() && arrived.getByte(0) == MARK.getByte(0);
        return true;
    }

    private void takeLine() throws IOException {
        long end = arrived.indexOfElement(LINE_ENDS);
        long length = end < 0 ? arrived.size() : end;
        line.write(arrived, length);
        afterCr &= length == 0;
        if (event.size() + line.size() > Inflow.LONGEST_MESSAGE) {
            event.clear();
            line.clear();
            droppingLine = true;
            if (!droppingEvent) {
                onTooLong.run();
            }
            droppingEvent = true;
        }
        if (end >= 0) {
            boolean isCr = arrived.readByte() == '\r';
            if (isCr || !afterCr) {
                endLine();
            }
            afterCr = isCr;
        }
    }

    private void endLine() throws IOException {
        if (droppingLine) {
            droppingLine = false;
        } else if (line.size() == 0) {
            whole.writeAll(event.writeByte('\n'));
            droppingEvent = false;
            ended = true;
        } else if (isField(ID)) {
            String value = valueOf(ID);
            id = value.length() > LONGEST_ID || value.chars().anyMatch(Character::isISOControl) ? id : value;
        } else if (isField(RETRY)) {
            String millis = valueOf(RETRY);
            if (millis.matches("[0-9]{1,9}")) {
                feed.waitAtLeast(Duration.ofMillis(Long.parseLong(millis)));
            }
        } else if (line.getByte(0) != ':' && !droppingEvent) {
            event.writeAll(line.writeByte('\n'));
        }
        line.clear();
    }

    private boolean isField(ByteString name) {
        return line.rangeEquals(0, name) && (line.size() == name.size() || line.getByte(name.size()) == ':');
    }

    private String valueOf(ByteString name) throws IOException {
        line.skip(Math.min(line.size(), name.size() + 1));
        String value = line.readUtf8();
        return value.startsWith(" ") ? value.substring(1) : value;
    }
}
