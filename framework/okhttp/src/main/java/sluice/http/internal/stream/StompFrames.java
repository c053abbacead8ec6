package sluice.http.internal.stream;

import java.io.IOException;
import java.net.ProtocolException;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import okio.Buffer;
import okio.ByteString;
import org.jspecify.annotations.Nullable;

/** Reads and writes the frames of STOMP 1.2, wherever a socket's messages begin and end. One thread. */
final class StompFrames {
    private static final int LONGEST_HEAD = 65_536;
    private static final Pattern ESCAPE = Pattern.compile("\\\\[rnc\\\\]");

    /** @param body null if it is over the limit */
    record Frame(
            String command,
            Map<String, String> headers,
            @Nullable ByteString body) {}

    private final Buffer arrived = new Buffer();
    private Map<String, String> headers = new HashMap<>();
    private String command = "";
    private long headSize;
    private boolean inBody;

    /** The bytes of the body that are known to hold no end, and of these, those that were dropped. */
    private long passed;

    private long dropped;

    static String write(String command, Map<String, String> headers, String body) {
        StringBuilder frame = new StringBuilder(command).append('\n');
        headers.forEach((name, value) -> frame.append(name)
                .append(':')
                .append(command.equals("CONNECT") ? value : escaped(value))
                .append('\n'));
        return frame.append('\n').append(body).append('\0').toString();
    }

    private static String escaped(String value) {
        return value.replace("\\", "\\\\")
                .replace("\r", "\\r")
                .replace("\n", "\\n")
                .replace(":", "\\c");
    }

    private static String unescaped(String value) {
        return ESCAPE.matcher(value).replaceAll(escape -> switch (escape.group().charAt(1)) {
            case 'r' -> "\r";
            case 'n' -> "\n";
            case 'c' -> ":";
            default -> Matcher.quoteReplacement("\\");
        });
    }

    void add(ByteString bytes) {
        arrived.write(bytes);
    }

    /** Returns the next whole frame, if it has come. */
    @Nullable
    Frame next() throws IOException {
        while (!inBody) {
            long end = arrived.indexOf((byte) '\n');
            if (headSize + (end < 0 ? arrived.size() : end) > LONGEST_HEAD) {
                throw new ProtocolException("A frame's headers are over " + LONGEST_HEAD + " bytes");
            }
            if (end < 0) {
                return null;
            }
            takeLine(arrived.readUtf8LineStrict());
            headSize = command.isEmpty() ? 0 : headSize + end + 1;
        }
        return withBody();
    }

    private void takeLine(String line) throws ProtocolException {
        int colon = line.indexOf(':');
        if (command.isEmpty()) {
            command = line; // An empty one is a heartbeat.
            if (!line.matches("|CONNECTED|MESSAGE|RECEIPT|ERROR")) {
                throw new ProtocolException("The server does not answer in STOMP");
            }
        } else if (line.isEmpty()) {
            inBody = true;
            passed = declaredLength();
        } else if (colon > 0) {
            headers.putIfAbsent(unescaped(line.substring(0, colon)), unescaped(line.substring(colon + 1)));
        }
    }

    private long declaredLength() throws ProtocolException {
        String length = headers.getOrDefault("content-length", "0");
        if (!length.matches("[0-9]{1,18}")) {
            throw new ProtocolException("A frame's content-length is no number");
        }
        return Long.parseLong(length);
    }

    private @Nullable Frame withBody() throws IOException {
        long declared = headers.containsKey("content-length") ? declaredLength() - dropped : -1;
        if (declared >= 0 && declared < arrived.size() && arrived.getByte(declared) != 0) {
            throw new ProtocolException("A frame does not end where its content-length says");
        }
        long end = passed - dropped < arrived.size() ? arrived.indexOf((byte) 0, passed - dropped) : -1;
        if (end < 0) {
            passed = Math.max(passed, dropped + arrived.size());
            if (passed > Inflow.LONGEST_MESSAGE) {
                dropped += arrived.size();
                arrived.clear();
            }
            return null;
        }
        ByteString body = arrived.readByteString(end);
        arrived.skip(1);
        Frame frame = new Frame(command, headers, dropped + end > Inflow.LONGEST_MESSAGE ? null : body);
        headers = new HashMap<>();
        command = "";
        headSize = 0;
        inBody = false;
        dropped = 0;
        return frame;
    }
}
