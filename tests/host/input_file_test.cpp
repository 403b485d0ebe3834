// Configs and CSV files as people save them.
#include "support/input_file.hpp"

namespace shocksweep::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

std::string utf16(const std::string& ascii, bool little_endian, bool marked) {
  const std::string mark = little_endian ? "\xff\xfe" : "\xfe\xff";
  std::string bytes = marked ? mark : "";
  for (const char c : ascii) bytes += little_endian ? std::string{c, '\0'} : std::string{'\0', c};
  return bytes;
}

TEST_F(InputFile, AConfigMeansTheSameHoweverItIsSaved) {
  const std::string clean =
      R"({"problem": "goldberg-abarbanel", "dx": 0.2, "theta": [0.001, 0.5], "group_by": ["theta"]})";
  const Table expected = run_file(clean);
  for (
      const std::string& variant : {
          "\xef\xbb\xbf" + clean,
          utf16(clean, true, true),
          utf16(clean, false, true),
          utf16(clean, true, false),
          "[" + clean + "]",
          std::string("// r\xe9sum\xe9\r\n{\r\n\" Problem\": \"Goldberg-Abarbanel \", /* grid */ \"DX\": "
                      "\"0.2\",\r\n\r\n"
                      "\"theta\":\xc2\xa0[1.0D-3, .5,], \"group_by\": \"Theta\",\r\n}\r\n"),
          std::string(
              R"({"problem": ["goldberg-abarbanel"], "dx": [0.2], "theta": [0.001, 0.5], "save_fields": [False]})"),
      }) {
    expect_same(run_file(variant), expected);
  }
}

TEST_F(InputFile, ACasesFileMeansTheSameHoweverItIsSaved) {
  const std::string clean = "theta,form,threshold\n0.25,pointwise,0.001\n1.5,conservative,\n";
  const Table expected = run_cases(clean);
  ASSERT_THAT(expected.results["theta"], ElementsAre(0.25, 1.5));
  ASSERT_EQ(expected("threshold"), 0.001);
  for (const std::string& variant : {
           "\xef\xbb\xbf" + clean,
           utf16(clean, true, true),
           std::string("Design of 3 May, by theta\r\n\r\n Theta , FORM,Threshold,\r\n0.25 , "
                       "Pointwise,1.0D-3,\r\n,,,\r\n1.5,conservative,,\r\n\r\n"),
           std::string("sep=;\ntheta;form;threshold\n0,25;pointwise;0,001\n1,500;conservative;\n"),
           std::string("theta\tform\tthreshold\r0.25\tpointwise\t1e-3\r1.5\tconservative\t\r"),
           std::string(",\"theta\",\"form\",\"threshold\"\n0,\"0,25\",\"pointwise\",\"0,001\"\n1,\"1,5\","
                       "\"conservative\",\"\""),
       }) {
    expect_same(run_cases(variant), expected);
  }
}

TEST_F(InputFile, WhatIsAmbiguousOrWrongGetsItsFileAndLine) {
  const std::vector<std::pair<std::string, std::string>> table{
      {"theta,cfl\n\"1,500\",0.5\n", R"(design.csv:2: "1,500" in column "theta" is ambiguous)"},
      {"theta;cfl\n\n1.500;0,5\n", R"(design.csv:3: "1.500" in column "theta" is ambiguous)"},
      {"theta,cfl\n0,5,0,9\n",
       "design.csv:2: \"0\" is in a column with no name; decimal commas need semicolons"},
      {"theta,cfl\n0.5\n", "design.csv:2: the row has 1 cells"},
      {"theta,cfl\n0.5,fast\n", R"(design.csv:2: "fast" in column "cfl" is not a number)"},
      {"theta,cfl\n# A remark.\n#DIV/0!,1\n", R"(design.csv:3: "#DIV/0!" in column "theta" is not a number)"},
      {"theta,cfl\n0.5,-1\n", R"(design.csv:2: "cfl" must be a number above 0)"},
      {"theta,cffl\n0.5,1\n", R"(design.csv:1: unknown key "cffl"; the nearest is "cfl")"},
      {"theta,Theta\n1,1\n", "is repeated"},
      {"theta,form\n1,\"pointwise\n", "design.csv:2: a quotation mark is never closed"},
      {"1,2\n3,4\n", "no header line"},
      {"theta\n", "no rows"},
  };
  for (const auto& entry : table)
    EXPECT_THAT([&] { return run_cases(entry.first).size(); }, refuses_with(entry.second));
}

TEST_F(InputFile, RemarksInACasesFileAreIgnoredWithANote) {
  for (const char* csv : {"theta,remarks\n0.25,first try\n1,\"as in Table 1, row 3\"\n",
                          "Runs of May\nidx;label;theta\n1;a;0,25\n2;theta;1\n", "# run theta\n7 0.25\n9 1\n",
                          "theta,flux,positive,fastest\n0.25,roe,yes,3\n1,hll,no,4\n"}) {
    const Table table = run_cases(csv);
    EXPECT_THAT(table.results["theta"], ElementsAre(0.25, 1)) << csv;
    EXPECT_THAT(table.notes, ElementsAre(HasSubstr("ignoring the columns"))) << csv;
  }
  for (const std::string slip :
       {"treshold", "clf", "t end", "gamma", "cfl number", "riemann.lft.u", "parameter.a"})
    EXPECT_THAT([&] { return run_cases("theta," + slip + "\n0.5,1\n").size(); }, refuses_with("unknown key"))
        << slip;
}

TEST_F(InputFile, ACasesFileMayMarkTextAndLeaveALoneCellEmpty) {
  EXPECT_EQ(run_cases("initial.u\n'1-x\n").label("initial.u"), "1-x");
  EXPECT_EQ(run_cases("theta\n0.25\n\"\"\n1\n").size(), 3);
}

TEST_F(InputFile, AProfileIsTakenAsItIsOrInterpolated) {
  EXPECT_THAT(run_profile("u\n1\n2\n4\n").array("fields.u"), ElementsAre(1, 2, 4));
  EXPECT_THAT(run_profile("# x u\n0.0 0\n1.0  8\n", R"(, "cells": 4)").array("fields.u"),
              ElementsAre(1, 3, 5, 7));
  EXPECT_THAT(
      run_profile("x,u\n0,1\n0.5,1\n0.5,2\n1,2\n", R"(, "cells": 4, "grid": "nodes")").array("fields.u"),
      ElementsAre(1, 1, 2, 2, 2));
  EXPECT_THAT(run_profile("p,rho,u\n3,1,0\n6,2,0\n", R"(, "equation": "euler")").array("fields.rho"),
              ElementsAre(1, 2));
}

TEST_F(InputFile, AProfileThatDoesNotFitIsRefused) {
  EXPECT_THAT([&] { return run_profile("u\n1\n2\n4\n", R"(, "cells": 5)").size(); },
              refuses_with("3 values, but the grid has 5"));
  EXPECT_THAT([&] { return run_profile("x,u\n5,1\n6,2\n").size(); }, refuses_with("covers x from 5 to 6"));
  EXPECT_THAT([&] { return run_profile("x,u\n0,1\n1,2\n0.5,3\n").size(); },
              refuses_with("profile.csv:4: x falls"));
  EXPECT_THAT([&] { return run_profile("x,v\n0,1\n1,2\n").size(); }, refuses_with(R"(unknown column "v")"));
}

TEST_F(InputFile, AdvectionOfAProfileHasAnExactSolution) {
  write("a.csv", "u\n0\n1\n5\n2\n");
  write("b.csv", "u\n3\n0\n0\n0\n");
  const Table table =
      run_file(R"({"equation": "advection", "boundary": "periodic", "initial": {"file": ["a.csv", "b.csv"]},
                                   "cfl": 1, "t_end": 0.5, "save_fields": true})");
  EXPECT_THAT(table.array("exact.u", 0), ElementsAre(5, 2, 0, 1));
  EXPECT_THAT(table.array("fields.u", 1), ElementsAre(0, 0, 3, 0));
}

TEST_F(InputFile, ProfilesInMemoryAreAnAxis) {
  const Table table = solve(Config{.text = R"({"t_end": 0, "profile": [1, 0], "save_fields": true})",
                                   .profiles = {2, {{"u", {1, 2, 3, 4}}}}});
  EXPECT_THAT(table.array("fields.u", 0), ElementsAre(3, 4));
  EXPECT_THAT(table.array("fields.u", 1), ElementsAre(1, 2));
}

TEST_F(InputFile, AConfigOverTheLimitIsRefused) {
  EXPECT_THAT([&] { return run_file(std::string((16 << 20) + 1, ' ')).size(); },
              refuses_with("limit of 16 MB"));
}

}  // namespace
}  // namespace shocksweep::test
