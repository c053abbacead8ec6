package sluice.json.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.PushbackInputStream;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Turns bytes into text without ever guessing at or replacing a character. */
public final class Text {
    private static final Charset UTF_32BE = Charset.forName("UTF-32BE");
    private static final Charset UTF_32LE = Charset.forName("UTF-32LE");
    /** UTF-32LE comes first because its mark begins with that of UTF-16LE. */
    private static final List<Charset> UNICODE =
            List.of(UTF_32LE, UTF_32BE, UTF_8, StandardCharsets.UTF_16LE, StandardCharsets.UTF_16BE);

    private static final List<byte[]> MARKS =
            UNICODE.stream().map("\uFEFF"::getBytes).toList();

    private Text() {}

    /**
     * Decodes by the byte-order mark, else by the declared charset, else as the Unicode encoding that the zero bytes
     * around the first character point to.
     *
     * @throws IllegalArgumentException if the bytes are not valid in that charset
     */
    public static String decode(byte[] bytes, @Nullable Charset declared) {
        Encoding encoding = encodingOf(bytes, declared);
        return strictly(bytes, encoding.markLength, encoding.charset);
    }

    /** Like {@link #decode}, from a stream. Reading throws {@link CharacterCodingException} for invalid bytes. */
    public static Reader reader(InputStream in, @Nullable Charset declared) throws IOException {
        PushbackInputStream bytes = new PushbackInputStream(in, 4);
        byte[] start = bytes.readNBytes(4);
        Encoding encoding = encodingOf(start, declared);
        bytes.unread(start, encoding.markLength, start.length - encoding.markLength);
        return new InputStreamReader(bytes, encoding.charset.newDecoder());
    }

    /** Returns a reader that refuses NUL, which JSON never has unescaped, and which a damaged disk gives in runs. */
    public static Reader withoutZeros(Reader text) {
        return new Reader() {
            @Override
            public int read(char[] target, int offset, int length) throws IOException {
                int count = text.read(target, offset, length);
                for (int at = offset; at < offset + count; at++) {
                    if (target[at] == 0) {
                        throw new IOException("It has zeros in the place of text");
                    }
                }
                return count;
            }

            @Override
            public void close() throws IOException {
                text.close();
            }
        };
    }

    private record Encoding(Charset charset, int markLength) {}

    private static Encoding encodingOf(byte[] bytes, @Nullable Charset declared) {
        for (int i = 0; i < MARKS.size(); i++) {
            byte[] mark = MARKS.get(i);
            if (bytes.length >= mark.length && Arrays.equals(bytes, 0, mark.length, mark, 0, mark.length)) {
                return new Encoding(UNICODE.get(i), mark.length);
            }
        }
        // "UTF-16" alone does not say which byte comes first.
        boolean open = declared == null
                || declared.name().equals("UTF-16")
                || declared.name().equals("UTF-32");
        return new Encoding(open ? byZeros(bytes, requireNonNullElse(declared, UTF_8)) : requireNonNull(declared), 0);
    }

    /** UTF-8 cannot hold half a character, as a text that was cut may end in. In a JSON string an escape can. */
    public static String withLoneSurrogatesEscaped(String json) {
        StringBuilder escaped = new StringBuilder();
        int copied = 0;
        for (int at = 0; at < json.length(); at += Character.charCount(json.codePointAt(at))) {
            int point = json.codePointAt(at);
            if (point >= Character.MIN_SURROGATE && point <= Character.MAX_SURROGATE) {
                escaped.append(json, copied, at).append("\\u").append(Integer.toHexString(point));
                copied = at + 1;
            }
        }
        return copied == 0 ? json : escaped.append(json, copied, json.length()).toString();
    }

    /** Returns a text, or its start and "..." if it is longer. */
    public static String cut(String text, int longest) {
        return text.length() <= longest
                ? text
                : text.substring(0, Character.isHighSurrogate(text.charAt(longest - 1)) ? longest - 1 : longest)
                        + "...";
    }

    private static Charset byZeros(byte[] bytes, Charset otherwise) {
        if (bytes.length < 2 || (bytes[0] != 0 && bytes[1] != 0)) {
            return otherwise;
        }
        if (bytes[0] == 0) {
            return bytes[1] == 0 ? UTF_32BE : StandardCharsets.UTF_16BE;
        }
        return bytes.length >= 4 && bytes[2] == 0 && bytes[3] == 0 ? UTF_32LE : StandardCharsets.UTF_16LE;
    }

    /**
     * Decodes from an offset on, in just that charset.
     *
     * @throws IllegalArgumentException if the bytes are not valid in it
     */
    public static String strictly(byte[] bytes, int from, Charset charset) {
        // Much the fastest way; without a replacement character in the result, nothing was malformed.
        String quick = new String(bytes, from, bytes.length - from, charset);
        if (quick.indexOf('\uFFFD') < 0) {
            return quick;
        }
        ByteBuffer input = ByteBuffer.wrap(bytes, from, bytes.length - from);
        try {
            return charset.newDecoder().decode(input).toString();
        } catch (CharacterCodingException invalid) {
            throw new IllegalArgumentException(
                    "Byte " + input.position() + " is not valid " + charset + ". Use UTF-8, or declare the charset",
                    invalid);
        }
    }
}
