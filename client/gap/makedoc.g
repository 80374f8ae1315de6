# Builds the manual in doc/, as text and HTML. Run `gap makedoc.g` in this folder.
LoadPackage("GAPDoc");
SetInfoLevel(InfoGAPDoc, 0);
MakeGAPDocDoc("doc", "main.xml", [], "stallings", "nopdf");
CopyHTMLStyleFiles("doc");
QuitGap(IsExistingFile("doc/manual.six"));
