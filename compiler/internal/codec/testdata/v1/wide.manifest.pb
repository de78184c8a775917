
mlcmanifest"
//:wide
WideStdlib-€…ç