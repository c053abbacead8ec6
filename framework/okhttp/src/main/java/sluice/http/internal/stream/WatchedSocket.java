package sluice.http.internal.stream;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.locks.ReentrantLock;
import okio.Buffer;
import okio.ForwardingSink;
import okio.ForwardingSource;
import okio.Sink;
import okio.Socket;
import okio.Source;

/**
 * The bytes beneath a WebSocket. OkHttp reads a message of any size into memory, and its own ping fails a busy
 * connection whose pong waits behind the messages.
 */
public final class WatchedSocket implements Socket {
    /** Beyond this, reading a message to its end only to skip it would cost too much memory. */
    public static final long MOST_BUFFERED = 4L * Inflow.LONGEST_MESSAGE;

    private static final int EMPTY_MASKED_PING = 0x8980;

    private final Socket socket;
    private final Runnable onBytes;
    private final Runnable onTooLong;
    private final ReentrantLock writing = new ReentrantLock();
    private boolean betweenFrames = true;

    /** The reader's thread only. */
    private final Frames frames = new Frames();

    public WatchedSocket(Socket socket, Runnable onBytes, Runnable onTooLong) {
        this.socket = socket;
        this.onBytes = onBytes;
        this.onTooLong = onTooLong;
    }

    /** Returns whether OkHttp has read a text as it was sent. Call this or {@link #tookBinary} for each message. */
    public boolean tookIntact(String text) {
        int sent = frames.replacementsInNext();
        return text.indexOf('\uFFFD') < 0
                || text.chars().filter(it -> it == '\uFFFD').count() == sent;
    }

    public void tookBinary() {
        frames.replacementsInNext();
    }

    /** Does nothing while something else is being sent. */
    public void ping() {
        if (writing.tryLock()) {
            try {
                if (betweenFrames) {
                    Buffer frame = new Buffer()
                            .writeShort(EMPTY_MASKED_PING)
                            .writeInt(ThreadLocalRandom.current().nextInt());
                    socket.getSink().write(frame, frame.size());
                    socket.getSink().flush();
                }
            } catch (IOException | IllegalStateException broken) {
                socket.cancel();
            } finally {
                writing.unlock();
            }
        }
    }

    @Override
    public Source getSource() {
        return new ForwardingSource(socket.getSource()) {
            @Override
            public long read(Buffer sink, long count) throws IOException {
                long before = sink.size();
                long read = super.read(sink, count);
                onBytes.run();
                try (Buffer.UnsafeCursor fresh = sink.readUnsafe()) {
                    for (int length = fresh.seek(before); length >= 0; length = fresh.next()) {
                        frames.passed(requireNonNull(fresh.data), fresh.start, fresh.end);
                    }
                }
                if (frames.sizeSoFar() > MOST_BUFFERED) {
                    onTooLong.run();
                    throw new IOException("A message is larger than " + MOST_BUFFERED + " bytes");
                }
                return read;
            }
        };
    }

    @Override
    public Sink getSink() {
        return new ForwardingSink(socket.getSink()) {
            @Override
            public void write(Buffer source, long count) throws IOException {
                writing.lock();
                try {
                    betweenFrames = false;
                    super.write(source, count);
                } finally {
                    writing.unlock();
                }
            }

            /** OkHttp flushes after each frame. */
            @Override
            public void flush() throws IOException {
                writing.lock();
                try {
                    super.flush();
                    betweenFrames = true;
                } finally {
                    writing.unlock();
                }
            }
        };
    }

    @Override
    public void cancel() {
        socket.cancel();
    }
}
