package sluice.http;

import java.io.IOException;
import java.io.InputStream;
import java.lang.ref.SoftReference;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import okhttp3.Response;
import okio.BufferedSource;
import org.jspecify.annotations.Nullable;

/**
 * The body of one response, up to the limit, which can be read from its start more than once. What has been read is
 * kept only while memory allows, so that a large body need not fit beside its result. One thread.
 */
final class ReplyBody {
    private static final int CHUNK = 64 * 1024;
    private static final int ALWAYS_KEPT_BYTES = 2 << 20;

    /** A reason of ours why the body cannot be read, as opposed to a broken connection. */
    static final class Unreadable extends IOException {
        private static final long serialVersionUID = 1;

        Unreadable(String problem) {
            super(problem);
        }
    }

    private final Response response;
    private final Exchange exchange;
    private final List<Supplier<byte @Nullable []>> chunks = new ArrayList<>();
    private long received;
    private boolean ended;

    ReplyBody(Response response, Exchange exchange) {
        this.response = response;
        this.exchange = exchange;
    }

    boolean wasRead() {
        return !chunks.isEmpty();
    }

    /** Returns the body as it was sent, for as far as the limit for buffered bodies allows. */
    InputStream limited() throws Unreadable {
        long limit = exchange.http.maxBodyBytes;
        if (response.body().contentLength() > limit
                && !response.request().method().equals("HEAD")) {
            throw tooLarge();
        }
        return limited(new Replay(true));
    }

    /** Returns the body as it was sent, whatever its size. Only the last reader can do without keeping it. */
    InputStream unlimited(boolean keeping) {
        return new Replay(keeping);
    }

    InputStream limited(InputStream in) {
        return new java.io.FilterInputStream(in) {
            private long left = exchange.http.maxBodyBytes;

            @Override
            public int read() throws IOException {
                byte[] one = new byte[1];
                return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
            }

            @Override
            public int read(byte[] target, int offset, int length) throws IOException {
                int read = super.read(target, offset, length);
                left -= Math.max(read, 0);
                if (left < 0) {
                    throw tooLarge();
                }
                return read;
            }
        };
    }

    private Unreadable tooLarge() {
        return new Unreadable("The body is larger than the limit of " + exchange.http.maxBodyBytes
                + " bytes. Raise maxBodyBytes, or use Decoder.file");
    }

    private byte @Nullable [] chunk(int index, boolean keeping) throws IOException {
        if (index < chunks.size()) {
            byte[] kept = chunks.get(index).get();
            if (kept == null) {
                throw new Unreadable("The body cannot be read a second time, since memory is short");
            }
            return kept;
        }
        byte[] next = ended ? null : receive();
        if (next != null && keeping) {
            chunks.add(received <= ALWAYS_KEPT_BYTES ? () -> next : new SoftReference<>(next)::get);
        }
        return next;
    }

    private byte @Nullable [] receive() throws HttpException {
        try {
            BufferedSource source = response.body().source();
            ended = source.exhausted();
            byte[] next = ended
                    ? null
                    : source.readByteArray(Math.min(CHUNK, source.getBuffer().size()));
            received += next == null ? 0 : next.length;
            exchange.progress(received, response.body().contentLength());
            return next;
        } catch (IOException broken) {
            throw exchange.failure(response.request(), broken);
        }
    }

    private final class Replay extends InputStream {
        private final boolean keeping;
        private byte[] current = {};
        private int at;
        private int index;

        Replay(boolean keeping) {
            this.keeping = keeping;
        }

        @Override
        public int read() throws IOException {
            return hasMore() ? current[at++] & 0xFF : -1;
        }

        @Override
        public int read(byte[] target, int offset, int length) throws IOException {
            if (length == 0 || !hasMore()) {
                return length == 0 ? 0 : -1;
            }
            int count = Math.min(length, current.length - at);
            System.arraycopy(current, at, target, offset, count);
            at += count;
            return count;
        }

        private boolean hasMore() throws IOException {
            if (at == current.length) {
                byte[] next = chunk(index, keeping);
                if (next == null) {
                    return false;
                }
                current = next;
                at = 0;
                index++;
            }
            return true;
        }
    }
}
