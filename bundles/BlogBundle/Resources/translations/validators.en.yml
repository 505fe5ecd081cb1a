blog.conflict: Someone saved the same name at the same moment. Save again, and choose any file anew.
