module app {
    requires dev.winnow;
}
