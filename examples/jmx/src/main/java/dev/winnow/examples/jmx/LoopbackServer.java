package dev.winnow.examples.jmx;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.rmi.registry.LocateRegistry;
import java.rmi.registry.Registry;
import java.rmi.server.RMIServerSocketFactory;
import java.rmi.server.UnicastRemoteObject;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CopyOnWriteArrayList;
import javax.management.remote.JMXAuthenticator;
import javax.management.remote.JMXConnectorServer;
import javax.management.remote.JMXConnectorServerFactory;
import javax.management.remote.JMXServiceURL;
import javax.management.remote.rmi.RMIConnectorServer;
import javax.security.auth.Subject;

/**
 * Serves the platform's beans on 127.0.0.1, to clients that know a random password. JMX over RMI exports two objects, the
 * registry and the connector, and each listens on every interface unless it is given a socket factory.
 */
final class LoopbackServer implements AutoCloseable {
    private static final String HOST = "127.0.0.1";

    final String password = UUID.randomUUID().toString();
    final List<ServerSocket> sockets = new CopyOnWriteArrayList<>();
    final JMXServiceURL url;
    private final Registry registry;
    private final JMXConnectorServer connector;

    LoopbackServer() throws IOException {
        System.setProperty("java.rmi.server.hostname", HOST); // the address that clients are told to call
        RMIServerSocketFactory loopback = this::listen;
        JMXAuthenticator authenticator = this::authenticate;

        registry = LocateRegistry.createRegistry(0, null, loopback);
        try {
            String address = HOST + ":" + sockets.get(0).getLocalPort();
            url = new JMXServiceURL("service:jmx:rmi://" + address + "/jndi/rmi://" + address + "/jmxrmi");
            connector = JMXConnectorServerFactory.newJMXConnectorServer(
                    url,
                    Map.of(
                            RMIConnectorServer.RMI_SERVER_SOCKET_FACTORY_ATTRIBUTE, loopback,
                            RMIConnectorServer.CREDENTIALS_FILTER_PATTERN, "java.lang.String;!*",
                            JMXConnectorServer.AUTHENTICATOR, authenticator),
                    ManagementFactory.getPlatformMBeanServer());
            connector.start();
        } catch (IOException | RuntimeException e) {
            UnicastRemoteObject.unexportObject(registry, true);
            throw e;
        }
    }

    @SuppressWarnings("AddressSelection") // a literal has one address
    private ServerSocket listen(int port) throws IOException {
        var socket = new ServerSocket(port, 0, InetAddress.getByName(HOST));
        sockets.add(socket);
        return socket;
    }

    private Subject authenticate(Object credentials) {
        if (!password.equals(credentials)) {
            throw new SecurityException("Wrong password");
        }
        return new Subject();
    }

    @Override
    public void close() throws IOException {
        try {
            connector.stop();
        } finally {
            UnicastRemoteObject.unexportObject(registry, true);
        }
    }
}
