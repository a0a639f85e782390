// Trunk runs this after a release build. It moves the code that the opening lesson does not need out of the page's
// WebAssembly, into a second module that shares its memory. static/scripts/page/deferred.ts fetches that one later.
// Any choice of functions is correct: the list below decides only what is downloaded before the first step.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import binaryen from "binaryen";

const DEFERRED = new RegExp(readFileSync("scripts/deferred-code.txt", "utf8").replace(/^#.*/gm, "").trim().split(/\s+/).join("|"));
const { BulkMemory, BulkMemoryOpt, CallIndirectOverlong, Multivalue, MutableGlobals, NontrappingFPToInt, ReferenceTypes, SignExt } = binaryen.Features;
const FEATURES = BulkMemory | BulkMemoryOpt | CallIndirectOverlong | Multivalue | MutableGlobals | NontrappingFPToInt | ReferenceTypes | SignExt;

const all = (count, item) => Array.from({ length: count }, (_, index) => item(index));

/** The module, with its deferred functions and all that both halves must share. */
function open(bytes) {
  const module = binaryen.readBinary(bytes);
  module.setFeatures(FEATURES);
  const exported = all(module.getNumExports(), (index) => binaryen.getExportInfo(module.getExportByIndex(index)));
  const functions = all(module.getNumFunctions(), (index) => binaryen.getFunctionInfo(module.getFunctionByIndex(index)));
  return {
    module,
    exported,
    deferred: functions.filter((info) => !info.module && DEFERRED.test(info.name)),
    tables: all(module.getNumTables(), (index) => binaryen.getTableInfo(module.getTableByIndex(index))),
    globals: all(module.getNumGlobals(), (index) => binaryen.getGlobalInfo(module.getGlobalByIndex(index))),
  };
}

function emit(module) {
  module.runPasses(["remove-unused-module-elements", "strip-debug", "strip-producers"]);
  if (!module.validate()) throw new Error("splitting the page gave an invalid module");
  return module.emitBinary();
}

function firstHalf(bytes) {
  const { module, deferred, tables, globals } = open(bytes);
  if (deferred.length === 0) throw new Error("the page's functions have no names: wasm-opt needs --debuginfo");
  deferred.forEach(({ name, params, results }, index) => {
    module.removeFunction(name);
    module.addFunctionImport(`deferred${index}`, "deferred", `${index}`, params, results);
    const values = binaryen.expandType(params).map((type, position) => module.local.get(position, type));
    module.addFunction(name, params, results, [], module.call(`deferred${index}`, values, results));
  });
  tables.forEach(({ name }, index) => module.addTableExport(name, `table${index}`));
  globals.forEach(({ name }, index) => module.addGlobalExport(name, `global${index}`));
  return emit(module);
}

/** It has its own copy of whatever it calls directly; function pointers go through the first half's table. */
function secondHalf(bytes) {
  const { module, exported, deferred, tables, globals } = open(bytes);
  exported.forEach(({ name }) => module.removeExport(name));
  deferred.forEach(({ name }, index) => module.addFunctionExport(name, `${index}`));
  const segments = all(module.getNumElementSegments(), (index) => binaryen.getElementSegmentInfo(module.getElementSegmentByIndex(index)));
  segments.forEach(({ name }) => module.removeElementSegment(name));
  const memory = exported.find(({ kind }) => kind === binaryen.ExternalMemory);
  module.setMemory(1, -1, null, [], false, false, memory.value);
  module.addMemoryImport(memory.value, "first", memory.name);
  tables.forEach(({ name }, index) => module.addTableImport(name, "first", `table${index}`));
  globals.forEach(({ name, type, mutable }, index) => {
    module.removeGlobal(name);
    module.addGlobalImport(name, "first", `global${index}`, type, mutable);
  });
  return emit(module);
}

if (process.env.TRUNK_PROFILE === "release") {
  const staging = process.env.TRUNK_STAGING_DIR;
  const path = (half) => join(staging, `interleave-page_${half}.wasm`);
  const whole = readFileSync(path("bg"));
  writeFileSync(path("bg"), firstHalf(whole));
  writeFileSync(path("deferred"), secondHalf(whole));
}
