package sluice.http;

import java.io.IOException;
import okio.Buffer;
import okio.ByteString;
import okio.ForwardingSource;

/**
 * Passes on an event stream one whole event at a time, with LF as the end of each line. okhttp-sse has no limit on an
 * event's size, and knows neither a byte-order mark nor a lone CR.
 */
final class WholeEvents extends ForwardingSource {
    private static final ByteString MARK = ByteString.decodeHex("efbbbf");
    private static final ByteString LINE_ENDS = ByteString.encodeUtf8("\r\n");

    private final Runnable onBytes;
    private final Runnable onTooLong;
    private final Buffer arrived = new Buffer();
    private final Buffer event = new Buffer();
    private final Buffer whole = new Buffer();
    private boolean atStart = true;
    private boolean inLine;
    private boolean inComment;
    private boolean afterCr;
    private boolean dropping;

    WholeEvents(okio.Source source, Runnable onBytes, Runnable onTooLong) {
        super(source);
        this.onBytes = onBytes;
        this.onTooLong = onTooLong;
    }

    @Override
    public long read(Buffer sink, long count) throws IOException {
        while (whole.size() == 0) {
            if (super.read(arrived, 65_536) < 0) {
                return -1;
            }
            onBytes.run();
            if (atStart && arrived.size() < MARK.size() && arrived.getByte(0) == MARK.getByte(0)) {
                continue;
            }
            if (atStart && arrived.rangeEquals(0, MARK)) {
                arrived.skip(MARK.size());
            }
            atStart = false;
            while (arrived.size() > 0) {
                takeLine();
            }
        }
        return whole.read(sink, count);
    }

    private void takeLine() throws IOException {
        long end = arrived.indexOfElement(LINE_ENDS);
        long length = end < 0 ? arrived.size() : end;
        if (length > 0) {
            inComment |= !inLine && arrived.getByte(0) == ':';
            inLine = true;
            afterCr = false;
            if (inComment || dropping) {
                arrived.skip(length);
            } else {
                event.write(arrived, length);
            }
        }
        if (event.size() > Inflow.LONGEST_MESSAGE) {
            event.clear();
            dropping = true;
            onTooLong.run();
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
        if (!inComment && !dropping) {
            event.writeByte('\n');
        }
        if (!inLine) {
            whole.writeAll(event);
            dropping = false;
        }
        inLine = false;
        inComment = false;
    }
}
