
mlc-O…W‚
//:wide
WideStdlib