package dev.winnow.internal.ehcache;

/** Well-formed XML that makes no sense as Ehcache's configuration. The message has the line and the cause. */
final class InvalidXmlException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    InvalidXmlException(String message) {
        super(message);
    }
}
