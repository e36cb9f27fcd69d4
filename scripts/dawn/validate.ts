// Has Dawn validate WGSL files, with no GPU: `node validate.js FILE.wgsl...`.
// It makes each one's module, and the compute pipeline too if the name ends in `.auto.wgsl`.

import { readFileSync } from "node:fs";
import { create } from "webgpu";

/** What Dawn refuses in a file, or null. */
async function fault(device: GPUDevice, file: string): Promise<GPUError | null> {
    device.pushErrorScope("validation");
    const module = device.createShaderModule({ code: readFileSync(file, "utf8") });
    if (hasAutomaticLayout(file)) {
        device.createComputePipeline({ layout: "auto", compute: { module } });
    }
    return await device.popErrorScope();
}

function hasAutomaticLayout(file: string): boolean {
    return file.endsWith(".auto.wgsl");
}

const files: string[] = process.argv.slice(2);
if (files.length === 0) {
    console.error("usage: node validate.js FILE.wgsl...");
    process.exit(2);
}

const gpu: GPU = create(["backend=null"]);
const adapter: GPUAdapter | null = await gpu.requestAdapter();
if (adapter === null) {
    throw new Error("Dawn has no null back end");
}
const device: GPUDevice = await adapter.requestDevice();

let refused = 0;
for (const file of files) {
    const error = await fault(device, file);
    if (error !== null) {
        console.error(`${file}: ${error.message}`);
        refused += 1;
    }
}
const pipelines = files.filter(hasAutomaticLayout).length;
console.log(`Dawn refused ${refused} of ${files.length} modules, of which ${pipelines} are also pipelines`);
// Dawn would keep the process alive.
process.exit(refused === 0 ? 0 : 1);
