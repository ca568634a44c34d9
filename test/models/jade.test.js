import { testCases } from "../support/cases.js";

testCases("jade");
