package dev.winnow.spring;

import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;

/** The adapter's log, which names whatever an application has said about its caches and does not get. */
final class Report {
    private static final Log LOG = LogFactory.getLog("dev.winnow.spring");

    private Report() {}

    static void info(String message) {
        LOG.info(oneLine(message));
    }

    static void warn(String message) {
        LOG.warn(oneLine(message));
    }

    private static String oneLine(String message) {
        return message.replaceAll("[\\p{Cntrl}\\u0085\\u2028\\u2029]", " ");
    }
}
