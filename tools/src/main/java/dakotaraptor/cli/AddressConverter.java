package dakotaraptor.cli;

import java.net.InetSocketAddress;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Reads {@code [HOST:]PORT}. Without a host it is loopback; an IPv6 host goes in brackets. */
final class AddressConverter implements ITypeConverter<InetSocketAddress> {
    private static final String LOOPBACK = "127.0.0.1";
    private static final int MAX_PORT = 65_535;

    @Override
    public InetSocketAddress convert(String text) {
        int colon = text.lastIndexOf(':');
        String host = colon <= 0 ? LOOPBACK : text.substring(0, colon);
        InetSocketAddress address = new InetSocketAddress(host, port(text.substring(colon + 1)));
        if (address.isUnresolved()) {
            throw new TypeConversionException("unknown host '" + host + "'");
        }
        return address;
    }

    /** Writes an address as {@link #convert} reads it. */
    static String format(InetSocketAddress address) {
        String host = address.getAddress().getHostAddress();
        return (host.contains(":") ? "[" + host + "]" : host) + ":" + address.getPort();
    }

    private static int port(String text) {
        int port;
        try {
            port = Integer.parseInt(text);
        } catch (NumberFormatException e) {
            port = -1;
        }
        if (port < 0 || port > MAX_PORT) {
            throw new TypeConversionException("'" + text + "' is not a port from 0 to " + MAX_PORT);
        }
        return port;
    }
}
