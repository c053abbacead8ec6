package sluice.http.internal.stream;

import java.util.List;
import okhttp3.Headers;
import okio.ByteString;
import sluice.live.internal.Line;

/** What is spoken over one open WebSocket. Called on the reader's thread. */
public interface Talk {
    void text(String message);

    void binary(ByteString message);

    /** A text has come that is not UTF-8. */
    void garbled();

    /** The socket, as a talk sees it. Any thread. */
    interface Channel<M> {
        Line<M> line();

        Inflow<M> inflow();

        /** Returns the headers that the application and its adapters gave the handshake. */
        Headers headers();

        /**
         * Sends all of some messages, or none.
         *
         * @throws java.io.UncheckedIOException if the socket is closing or too far behind
         */
        void send(List<String> messages);

        /** Ends the connection as lost. It may wait for a token. */
        void fail(String problem, String serversReason);
    }

    /** Each message of the socket is one of the feed. An empty one is a heartbeat, unless it can stand for itself. */
    static <M> Talk plain(Class<M> type, Channel<M> channel) {
        Inflow<M> inflow = channel.inflow();
        channel.line().opened(message -> channel.send(List.of(inflow.outgoing(message))));
        return new Talk() {
            @Override
            public void text(String message) {
                if (!message.isEmpty() || type == String.class) {
                    inflow.text(message, type);
                }
            }

            @Override
            public void binary(ByteString message) {
                if (message.size() > 0 || type == String.class || type == byte[].class) {
                    inflow.binary(message, type);
                }
            }

            @Override
            public void garbled() {
                inflow.notUtf8();
            }
        };
    }
}
