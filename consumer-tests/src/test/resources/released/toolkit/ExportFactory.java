package toolkit;

/** It has the usual name of the generated factory, which is therefore {@code Export_Factory}. */
interface ExportFactory {
    Export to(String file);
}
