package dev.autoinject.entrypoints.support;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.URI;
import java.net.http.WebSocket;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;

/** A WebSocket client of an application's own server. */
public final class Socket implements AutoCloseable {
    private final BlockingQueue<String> received = new LinkedBlockingQueue<>();
    private final WebSocket socket;

    public Socket(App app, String path, String... protocols) {
        WebSocket.Builder builder = App.CLIENT.newWebSocketBuilder();
        for (String protocol : protocols) {
            builder.subprotocols(protocol);
        }
        socket = builder.buildAsync(URI.create("ws://" + app.address() + path), new WebSocket.Listener() {
                    private final StringBuilder text = new StringBuilder();

                    @Override
                    public CompletionStage<?> onText(WebSocket from, CharSequence part, boolean last) {
                        text.append(part);
                        if (last) {
                            received.add(text.toString());
                            text.setLength(0);
                        }
                        from.request(1);
                        return null;
                    }
                })
                .join();
    }

    public Socket send(String text) {
        socket.sendText(text, true).join();
        return this;
    }

    public String receive() {
        try {
            String text = received.poll(60, TimeUnit.SECONDS);
            assertThat(text).as("a message").isNotNull();
            return text;
        } catch (InterruptedException interrupted) {
            throw new IllegalStateException(interrupted);
        }
    }

    @Override
    public void close() {
        // The server may have closed it first.
        socket.sendClose(WebSocket.NORMAL_CLOSURE, "")
                .exceptionally(closed -> socket)
                .join();
    }
}
