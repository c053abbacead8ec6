package sluice.http.internal.reply;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.io.InputStream;
import java.io.PushbackInputStream;
import java.util.Locale;
import java.util.zip.GZIPInputStream;
import java.util.zip.InflaterInputStream;
import okhttp3.Response;

/** Undoes a reply's compression. OkHttp undoes only that which it has asked for itself. */
public final class Encodings {
    private Encodings() {}

    private static String of(Response response) {
        return requireNonNullElse(response.header("Content-Encoding"), "").toLowerCase(Locale.ROOT);
    }

    /** Some servers put a charset in that header, so this names what is known to be unreadable. */
    public static boolean areKnown(Response response) {
        return !of(response).matches("br|zstd|(x-)?compress");
    }

    public static InputStream undone(Response response, InputStream sent) throws IOException {
        String encoding = of(response);
        if (!encoding.endsWith("gzip") && !encoding.equals("deflate")) {
            return sent;
        }
        PushbackInputStream in = new PushbackInputStream(sent, 2);
        byte[] start = in.readNBytes(2);
        in.unread(start);
        // An interceptor may have undone it, and left the header.
        int mark = start.length < 2 ? -1 : (start[0] & 0xFF) << 8 | (start[1] & 0xFF);
        return mark == 0x1F8B
                ? new GZIPInputStream(in)
                : mark >> 8 == 0x78 && mark % 31 == 0 ? new InflaterInputStream(in) : in;
    }
}
