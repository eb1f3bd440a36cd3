package dev.winnow.examples.cluster.launched;

/** The cached methods of the {@link Catalog}. */
public enum Method {
    PLAIN,
    SYNC,
    FUTURE,
    SYNC_FUTURE,
    BRIEF,
    SYNC_BRIEF,
    RARE,
    SYNC_RARE,
    MISCONFIGURED;

    Object call(Catalog catalog, Object[] parameters) {
        return switch (this) {
            case PLAIN -> catalog.item(parameters);
            case SYNC -> catalog.syncItem(parameters);
            case FUTURE -> catalog.futureItem(parameters).join();
            case SYNC_FUTURE -> catalog.syncFutureItem(parameters).join();
            case BRIEF -> catalog.brief(parameters);
            case SYNC_BRIEF -> catalog.syncBrief(parameters);
            case RARE -> catalog.rare(parameters);
            case SYNC_RARE -> catalog.syncRare(parameters);
            case MISCONFIGURED -> catalog.misconfigured(parameters);
        };
    }
}
