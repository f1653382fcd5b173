package spikejoule.cluster.transport;

import java.io.IOException;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.security.cert.CertificateException;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.SSLSocketFactory;
import org.jspecify.annotations.Nullable;
import spikejoule.support.Causes;
import spikejoule.support.ClusterException;

/** Opens plain sockets to find out why a node does not answer, where Akka would only retry. */
final class ConnectionProbe {
  private static final int CONNECT_MILLIS = 3000;
  private static final int RETRY_MILLIS = 200;

  /**
   * A node that turns our certificate away may close before we have written the whole handshake.
   */
  private static final int HANDSHAKE_TRIES = 5;

  private ConnectionProbe() {}

  static void checkFree(Endpoint own) {
    try (ServerSocket socket = new ServerSocket()) {
      socket.bind(own.socket());
    } catch (IOException e) {
      throw new ClusterException("cannot listen on " + own + " (" + e.getMessage() + ")");
    }
  }

  /** Waits until something listens at each address, or else names every one where nothing does. */
  static void await(List<Endpoint> others, Duration timeout) {
    Map<Endpoint, String> faults = new LinkedHashMap<>();
    for (long end = System.nanoTime() + timeout.toNanos(); ; ) {
      for (Endpoint other : faults.isEmpty() ? others : List.copyOf(faults.keySet())) {
        try {
          connect(other).close();
          faults.remove(other);
        } catch (IOException e) {
          faults.put(other, other + " (" + e.getMessage() + ")");
        }
      }
      if (faults.isEmpty()) {
        return;
      } else if (System.nanoTime() > end) {
        throw new ClusterException(
            "no worker listens on %s; start one with 'spikejoule worker --listen %s'"
                .formatted(
                    String.join(" or on ", faults.values()), faults.keySet().iterator().next()));
      }
      LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(RETRY_MILLIS));
    }
  }

  private static Socket connect(Endpoint other) throws IOException {
    Socket socket = new Socket();
    try {
      socket.connect(other.socket(), CONNECT_MILLIS);
      socket.setSoTimeout(CONNECT_MILLIS);
      return socket;
    } catch (IOException e) {
      socket.close();
      throw e;
    }
  }

  /** Throws if TLS settings or certificates keep this node from connecting to the other. */
  static void checkTls(Endpoint other, @Nullable Tls tls) {
    checkTls(other, tls, HANDSHAKE_TRIES);
  }

  private static void checkTls(Endpoint other, @Nullable Tls tls, int tries) {
    String worker = "the worker at " + other;
    boolean handshakeDone = false;
    try (Socket plain = connect(other);
        SSLSocket socket =
            (SSLSocket)
                (tls == null
                        ? (SSLSocketFactory) SSLSocketFactory.getDefault()
                        : tls.context().getSocketFactory())
                    .createSocket(plain, other.host(), other.port(), true)) {
      socket.setEnabledProtocols(Tls.PROTOCOLS);
      socket.startHandshake();
      handshakeDone = true;
      // In TLS 1.3 the other side checks our certificate after the handshake, and then closes.
      socket.setSoTimeout(CONNECT_MILLIS / 3);
      socket.getInputStream().read();
    } catch (SocketTimeoutException accepted) {
      return;
    } catch (IOException e) {
      if (Causes.include(e, CertificateException.class)) {
        throw new ClusterException(
            worker
                + (tls == null
                    ? " needs TLS; give --tls-cert, --tls-key and --tls-ca"
                    : " has a certificate that is not trusted: the authority in --tls-ca did not"
                        + " sign it, or it has expired"));
      }
    }
    if (tls != null && !handshakeDone && tries > 1) {
      checkTls(other, tls, tries - 1);
    } else if (tls != null) {
      throw new ClusterException(
          worker
              + (handshakeDone
                  ? " turned this node away: it does not trust the certificate in --tls-cert"
                  : " does not use TLS; give every node the --tls options, or none"));
    }
  }
}
