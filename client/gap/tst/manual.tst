gap> START_TEST("manual.tst");
gap> examples := ExtractExamples(DirectoriesPackageLibrary("stallings", "doc")[1], "main.xml", [], "Book");;
gap> examples := Concatenation(List(examples[1], example -> example[1]{[2 .. Length(example[1])]}));;
gap> Length(examples) > 300 and Test(InputTextString(examples));
true
gap> STOP_TEST("manual.tst");
