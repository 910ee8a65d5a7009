// Gives the type of worker_source.js, which the build fills with the text of worker.js.
export default "";
