/** Files that are whole but have replaced nothing yet. Disposed of before `commit`, they leave no trace. */
export interface StagedFiles extends Disposable {
  commit(): void;
}
